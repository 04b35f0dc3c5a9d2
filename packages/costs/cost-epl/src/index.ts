export { type EplOptions, epl } from "./epl.ts";
export { estimateProbabilities } from "./observations.ts";
export { defineLength, plugin } from "./plugin.ts";
