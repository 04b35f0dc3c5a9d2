export { type AreaTime, areaTime } from "./area-time.ts";
export { encodeOutputs } from "./characteristic.ts";
export { mdd, plugin } from "./family.ts";
export type { Mdd } from "./mdd.ts";
