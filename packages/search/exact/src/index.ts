export { exact } from "./exact.ts";
export type { ExactOptions } from "./options.ts";
export { plugin } from "./plugin.ts";
