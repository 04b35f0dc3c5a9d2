import type { Cost, CostContext, CostDefinition, Plugin, Specification } from "@dd/kernel";
import { type EplOptions, epl } from "./epl.ts";
import { estimateProbabilities } from "./observations.ts";
import { readValues } from "./rows.ts";
import { type ByName, checkNames } from "./weights.ts";

const OPTIONS: CostDefinition["options"] = {
  probability: { type: "map", min: 0, max: 1, default: 0.5, summary: "How often an input is 1" },
  price: { type: "map", min: 0, default: 1, summary: "What it costs to test an input" },
  probabilities: {
    type: "file",
    summary: "Probabilities, as rows of a name and a number, or JSON",
  },
  prices: { type: "file", summary: "Prices, as rows of a name and a number, or JSON" },
  observed: { type: "file", summary: "A CSV of input vectors to estimate probabilities from" },
};

/** Defines a cost that takes its probabilities and prices from the same settings as `epl`. */
export function defineLength(
  name: string,
  summary: string,
  make: (options: EplOptions) => Cost,
): CostDefinition {
  return { name, summary, options: OPTIONS, create: (context) => make(optionsOf(context)) };
}

function portsOf(specification: Specification) {
  if (specification.kind === "diagram") return specification.graph;
  if (specification.kind === "circuit") return specification;
  return { inputs: specification.inputs, outputs: [specification.output] };
}

/** A single value overrides a file of values, and that overrides an estimate. */
function optionsOf({ settings, specification }: CostContext): EplOptions {
  const ports = specification && portsOf(specification);
  const inputs = new Set(ports?.inputs);
  const ignored = (name: string): boolean => !inputs.has(name) && !!ports?.outputs.includes(name);
  const values = (key: string): ByName | undefined => {
    const value = settings[key];
    if (typeof value === "string") return readValues(value, `the file of ${key}`);
    return typeof value === "object" ? value : undefined;
  };
  const { observed } = settings;
  const estimated =
    typeof observed === "string" ? estimateProbabilities(observed, { ignored }) : {};
  const options = {
    probabilities: { ...estimated, ...values("probabilities"), ...values("probability") },
    prices: { ...values("prices"), ...values("price") },
  };
  // A mistyped name should not have to wait for the build.
  if (ports) checkNames(options, ports.inputs);
  return options;
}

export const plugin: Plugin = {
  name: "@dd/cost-epl",
  costs: [defineLength("epl", "Expected tests per evaluation, as the mean over outputs", epl)],
};
