import {
  type Cost,
  type CostContext,
  type CostDefinition,
  type Diagram,
  type JsonObject,
  type Settings,
  UsageError,
} from "@dd/kernel";
import { rowTraffic } from "@dd/mtbdd";
import { groupsOf } from "./front.ts";
import { FAIR, type Goal, MAX_WORDS, outOfReach, type Workload } from "./goal.ts";
import { Groups } from "./groups.ts";
import { GroupedDiagram } from "./mdd.ts";
import { Blend, bestPlan, frontOf } from "./partition.ts";
import { goalCosts } from "./search.ts";

/** How often the search for least memory is repeated before a limit is declared out of reach. */
const ATTEMPTS = 4;

const OPTIONS: CostDefinition["options"] = {
  memory: {
    type: "integer",
    summary: "The most words that an MDD may take; by default, as many as its ROBDD",
    min: 0,
    max: MAX_WORDS,
  },
  front: {
    type: "boolean",
    summary: "Report every partition that no other beats in both memory and APL",
    default: false,
  },
};

function grouped(diagram: Diagram): GroupedDiagram {
  if (diagram instanceof GroupedDiagram) return diagram;
  throw new UsageError(`this cost measures an MDD, not a diagram of the family ${diagram.family}`);
}

/** The general path cost knows the user's probabilities and prices. */
function workloadOf(context: CostContext, name: string, { binary }: GroupedDiagram): Workload {
  const share = context.cost(name).share?.(binary);
  const scale = name === "epl" ? Math.max(1, outputsOf(binary)) : 1;
  const probabilities = Float64Array.from(
    binary.inputs,
    (_, input) => share?.probability?.(input) ?? 0.5,
  );
  const prices = binary.inputs.map((_, input) => scale * (share?.perVisit?.(input) ?? 1 / scale));
  const priced = prices.some((price) => Math.abs(price - 1) > 1e-12);
  return {
    probability: (input) => probabilities[input],
    ...(priced && { prices }),
    rows: rowTraffic(context),
  };
}

function outputsOf(binary: Diagram): number {
  return binary.asStore?.()?.roots.outputs().length ?? 0;
}

/** The memory and APL of the best partitions of the present order, up to the limit. */
function frontDetails(diagram: GroupedDiagram, settings: Settings, workload: Workload): JsonObject {
  const { binary, goal } = diagram;
  const limit = Number(settings.memory ?? MAX_WORDS);
  const plans = frontOf(new Groups(binary, { ...goal, minimise: "visits", limit, workload }));
  return {
    front: plans.map((plan) => ({
      memory: plan.words,
      apl: plan.value,
      partition: groupsOf(plan),
    })),
  };
}

function define(name: string, summary: string, minimise: Goal["minimise"]): CostDefinition {
  const create = (context: CostContext): Cost<number> => {
    const { settings } = context;
    const workloads = new WeakMap<Diagram, Workload>();
    const workloadFor = (diagram: GroupedDiagram): Workload => {
      if (minimise !== "visits") return FAIR;
      const workload = workloads.get(diagram) ?? workloadOf(context, name, diagram);
      workloads.set(diagram, workload);
      return workload;
    };
    const measure = (given: Diagram): number => {
      const diagram = grouped(given);
      const { binary, goal } = diagram;
      if (minimise === "words") return diagram.memory();
      if (diagram.memory() > goal.limit) return Infinity;
      if (minimise === "nodes") return diagram.size();
      const workload = workloadFor(diagram);
      const { value } =
        goal.workload === workload
          ? diagram.plan()
          : bestPlan(
              new Groups(binary, { ...goal, minimise, workload, fixed: diagram.partition() }),
            );
      return name === "epl" ? value / Math.max(1, outputsOf(binary)) : value;
    };
    const details = (given: Diagram): JsonObject => {
      const diagram = grouped(given);
      const rows = minimise === "visits" ? undefined : rowTraffic(context);
      const workload = rows ? { ...FAIR, rows } : workloadFor(diagram);
      return settings.front === true ? frontDetails(diagram, settings, workload) : {};
    };
    const prepared = { name, measure, details };
    const cost: Cost<number> = {
      ...prepared,
      prepare(given, search) {
        const diagram = grouped(given);
        const { quasiReduced, fixed } = diagram.goal;
        const uniform = settings.k !== undefined || settings["choose-k"] !== undefined;
        const lean: Goal = {
          minimise: "words",
          limit: MAX_WORDS,
          workload: FAIR,
          quasiReduced,
          fixed: uniform ? fixed : undefined,
        };
        diagram.refresh(lean);
        const limit = limitOf(diagram, settings, search);
        if (minimise !== "words")
          diagram.refresh({ ...lean, minimise, limit, workload: workloadFor(diagram) });
        return prepared;
      },
    };
    goalCosts.add(cost).add(prepared);
    return cost;
  };
  return { name, summary, options: OPTIONS, create };
}

const leastMemory: Cost<number> = {
  name: "memory",
  measure: (diagram) => grouped(diagram).memory(),
};
goalCosts.add(leastMemory);

/** The most words that the diagram may take. It is brought within them, or an error is thrown. */
function limitOf(
  diagram: GroupedDiagram,
  settings: Settings,
  search: (cost: Cost) => void,
): number {
  if (settings.memory === undefined) {
    if (diagram.goal.fixed) return MAX_WORDS;
    const singles = { ...diagram.goal, fixed: diagram.inputs.map(() => 1) };
    return Math.min(MAX_WORDS, new Blend(new Groups(diagram.binary, singles), 0, 1).total());
  }
  const limit = Number(settings.memory);
  if (!(limit >= 0 && limit <= MAX_WORDS)) {
    throw new UsageError(
      `memory must lie between 0 and ${MAX_WORDS} words, not ${settings.memory}`,
    );
  }
  for (let attempt = 0, last = Infinity; diagram.memory() > limit; attempt++) {
    const least = diagram.memory();
    if (attempt === ATTEMPTS || least >= last) {
      throw outOfReach(limit, least);
    }
    last = least;
    search(leastMemory);
  }
  return limit;
}

export const costs: CostDefinition[] = [
  define("memory", "Words of the table: 2ᵏ + 1 for each node that tests k inputs", "words"),
  define("apl", "Expected nodes visited, summed over outputs, within the memory", "visits"),
  define("epl", "Expected nodes visited, as the mean over outputs, within the memory", "visits"),
  define("size", "Inner nodes, within the memory", "nodes"),
];
