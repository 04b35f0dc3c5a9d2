export { Catalogue } from "./catalogue.ts";
export { checkPlugin } from "./check-plugin.ts";
export { type Combination, combinations } from "./combinations.ts";
export { type DeclaredOption, declaredOptions } from "./declarations.ts";
export { parseSettings } from "./settings.ts";
