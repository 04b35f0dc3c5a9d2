export { Catalogue } from "./catalogue.ts";
export { checkPlugin } from "./check-plugin.ts";
export { type Combination, combinations } from "./combinations.ts";
export { type DeclaredOption, declaredOptions } from "./declarations.ts";
export { corePlugins } from "./job.ts";
export { load, type OptimizeResult, optimize } from "./optimize.ts";
export type { OptimizeOptions } from "./options.ts";
export type { Report, ReportedFigures, ReportedScore } from "./report.ts";
export { parseSettings } from "./settings.ts";
