export { type LinearOptions, linear } from "./cost.ts";
export { filterMatrix } from "./filter.ts";
export { plugin } from "./plugin.ts";
export { spectralComplexity } from "./spectral.ts";
