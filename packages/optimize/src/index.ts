export { bestOf } from "./best.ts";
export { Catalogue } from "./catalogue.ts";
export { checkPlugin } from "./check-plugin.ts";
export { type Combination, combinations } from "./combinations.ts";
export { type CompareOptions, type Comparison, compare } from "./compare.ts";
export { type CountOptions, type CountResult, count } from "./count.ts";
export { type DeclaredOption, declaredOptions } from "./declarations.ts";
export {
  checkEquivalence,
  type EquivalenceOptions,
  type EquivalenceResult,
} from "./equivalence.ts";
export { corePlugins } from "./job.ts";
export { load, type OptimizeResult, optimize } from "./optimize.ts";
export type { OptimizeOptions } from "./options.ts";
export type { Report, ReportedFigures, ReportedScore } from "./report.ts";
export { parseSettings } from "./settings.ts";
export { type Stats, type StatsOptions, stats } from "./stats.ts";
