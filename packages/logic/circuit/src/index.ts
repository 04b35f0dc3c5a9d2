export { CircuitBuilder, type LatchOptions, type Literal } from "./builder.ts";
export { type SelectOptions, selectOutputs } from "./cones.ts";
export { circuitOf, circuitOfGraph } from "./convert.ts";
export { type Difference, type DifferenceOptions, findDifference } from "./difference.ts";
export { IntList } from "./int-list.ts";
export { type Gates, lowerGraph } from "./lower.ts";
export { simulate, simulateGraph } from "./simulate.ts";
export { truthOf } from "./truth.ts";
