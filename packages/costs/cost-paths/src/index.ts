export { aplUnweighted, mpl } from "./lengths.ts";
export { type PathsOptions, paths } from "./paths.ts";
export { plugin } from "./plugin.ts";
