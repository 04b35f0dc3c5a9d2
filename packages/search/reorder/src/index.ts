export { plugin } from "./plugin.ts";
export { type PortfolioOptions, portfolio } from "./portfolio.ts";
export { type SiftOptions, sift } from "./sift.ts";
