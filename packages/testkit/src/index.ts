export { type CheckCostOptions, checkCost } from "./cost.ts";
export { type CheckFamilyOptions, checkFamily } from "./family.ts";
export type { CheckOptions } from "./specimens.ts";
