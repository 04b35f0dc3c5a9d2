export type { BiKroneckerType, Bkfdd, BkfddOptions } from "./bkfdd.ts";
export { bkfdd, plugin } from "./family.ts";
export type { Symmetry } from "./symmetry.ts";
