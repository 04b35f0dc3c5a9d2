import { type CostDefinition, type Plugin, type Settings, UsageError } from "@dd/kernel";
import { capped } from "./capped.ts";
import { lexicographic } from "./lexicographic.ts";
import { weightedSum } from "./sum.ts";

function missing(cost: string, example: string): UsageError {
  return new UsageError(`the cost ${cost} needs its parts, as in ${example}`);
}

function numberOf(setting: Settings[string]): number | undefined {
  return setting === undefined ? undefined : Number(setting);
}

const sum: CostDefinition = {
  name: "sum",
  summary: "A weighted sum of other costs",
  options: { term: { type: "map", min: 0, summary: "A cost's weight in the sum" } },
  create({ settings: { term }, cost }) {
    if (typeof term !== "object") throw missing("sum", "--set term.size=1 --set term.apl=10");
    return weightedSum(Object.entries(term).map(([name, weight]) => [cost(name), weight]));
  },
};

const ranked: CostDefinition = {
  name: "lexicographic",
  summary: "One cost, with its ties broken by others",
  options: {
    priority: { type: "string", summary: "The costs, with commas, the deciding one first" },
  },
  create({ settings: { priority }, cost }) {
    if (typeof priority !== "string") throw missing("lexicographic", "--set priority=mpl,apl");
    return lexicographic(priority.split(",").map((name) => cost(name.trim())));
  },
};

const bounded: CostDefinition = {
  name: "capped",
  summary: "One cost under a cap on another",
  options: {
    goal: { type: "string", summary: "The cost to minimise" },
    cap: { type: "string", default: "size", summary: "The cost to hold down" },
    within: { type: "number", min: 1, summary: "The cap, as a multiple of the least value found" },
    "at-most": { type: "number", summary: "The cap, as a value" },
  },
  create({ settings, cost }) {
    const { goal, cap = "size" } = settings;
    const [within, atMost] = [settings.within, settings["at-most"]].map(numberOf);
    if (typeof goal !== "string" || (within ?? atMost) === undefined) {
      throw missing("capped", "--set goal=apl with --set within=1.2 or --set at-most=500");
    }
    return capped(cost(goal), { cap: cost(String(cap)), within, atMost });
  },
};

export const plugin: Plugin = { name: "@dd/cost-combine", costs: [sum, ranked, bounded] };
