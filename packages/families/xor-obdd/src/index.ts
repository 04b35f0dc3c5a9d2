export type { JiggleOptions, XorObdd, XorObddOptions } from "./diagram.ts";
export { areEquivalent } from "./equivalence.ts";
export { plugin, xorObdd } from "./family.ts";
export type { XorFunction } from "./function.ts";
