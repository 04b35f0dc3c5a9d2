export { plugin } from "./plugin.ts";
export { type SiftOptions, sift } from "./sift.ts";
export { type PortfolioOptions, portfolio } from "./portfolio.ts";
