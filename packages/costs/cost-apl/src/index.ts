export { type AplOptions, apl, plugin } from "./apl.ts";
export { walsh } from "./walsh.ts";
