export { mtbdd, plugin } from "./family.ts";
export type { MtbddFunction } from "./function.ts";
export type { Mtbdd } from "./mtbdd.ts";
export { rowTraffic } from "./rows.ts";
