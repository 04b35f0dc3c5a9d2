export { type CapOptions, capped } from "./capped.ts";
export { lexicographic } from "./lexicographic.ts";
export { plugin } from "./plugin.ts";
export { type Term, weightedSum } from "./sum.ts";
