export { combine } from "./combine.ts";
export { buildWithRebuilding, type DynamicOptions, type DynamicResult } from "./dynamic.ts";
export { rebuild, transfer } from "./rebuild.ts";
export type { RebuildOptions } from "./stores.ts";
