export { probeWith } from "./probe.ts";
export type { Rider, Splits, Turns } from "./rider.ts";
export { plugin, size } from "./size.ts";
