export { plugin } from "./plugin.ts";
export { type SiftOptions, sift } from "./sift.ts";
