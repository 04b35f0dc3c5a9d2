import { Budget } from "../budget.ts";
import { type Limit, PluginError, UsageError } from "../errors.ts";
import { type Cost, compareScores, type Score } from "./cost.ts";
import type { Diagram } from "./diagram.ts";
import type { Described, Settings } from "./plugin.ts";

export interface Figures {
  readonly nodes: number;
  readonly cost: Score;
}

/** What every search takes. */
export interface SearchOptions {
  readonly cost: Cost;
  readonly budget?: Budget;
  /** The default is 1. */
  readonly seed?: number;
  /** Inputs that stay on their levels. */
  readonly pinned?: readonly string[];
  /** Sets of inputs that end on adjacent levels. */
  readonly groups?: readonly (readonly string[])[];
  /** Hears of each new best result. */
  readonly onProgress?: (best: Figures) => void;
}

/** What every search returns. It leaves the diagram in the state that `after` describes. */
export interface SearchResult {
  readonly before: Figures;
  readonly after: Figures;
  /** Input names from the top level down. */
  readonly order: readonly string[];
  /** True only with a proof. */
  readonly optimal: boolean;
  /** A proven bound below which no result lies. */
  readonly lowerBound?: Score;
  readonly stopped: "converged" | Limit;
}

export interface MethodOptions extends SearchOptions {
  readonly settings?: Settings;
  /** For a method of a family or cost: the general method that it replaces, to build on. */
  readonly general?: Method;
}

/** A search as a plugin offers it. */
export interface Method extends Described {
  /** Why the method cannot work on this diagram with this cost and these options, if so. */
  refuses?(diagram: Diagram, cost: Cost, options?: Omit<MethodOptions, "cost">): string | undefined;
  run(diagram: Diagram, options: MethodOptions): SearchResult;
}

/** Orders results by cost. Ties go to the smaller diagram. */
export function compareFigures(a: Figures, b: Figures): number {
  return compareScores(a.cost, b.cost) || a.nodes - b.nodes;
}

/** Returns a cost's value if it is a score, and else throws an error that names the cost. */
export function checkScore(cost: Cost, value: Score): Score {
  const valid = (part: unknown): boolean =>
    typeof part === "bigint" || (typeof part === "number" && !Number.isNaN(part));
  if (Array.isArray(value) ? value.every(valid) : valid(value)) return value;
  throw new PluginError(cost.name, `the cost returned ${String(value)}, which is not a number`);
}

/** Measures a diagram. Throws if the cost refuses it. */
export function figuresOf(diagram: Diagram, cost: Cost): Figures {
  const reason = cost.refuses?.(diagram);
  if (reason) {
    throw new UsageError(`the cost ${cost.name} does not work on ${diagram.family}: ${reason}`);
  }
  return { nodes: diagram.size(), cost: checkScore(cost, cost.measure(diagram)) };
}

/**
 * The cost to search with, once its `prepare` has run. Whatever that wants minimised first goes to
 * `search`, with a third of the budget.
 */
export function prepareCost(
  diagram: Diagram,
  options: SearchOptions,
  search: (options: SearchOptions) => void,
): Cost {
  const { cost, budget = new Budget() } = options;
  const minimise = (other: Cost): void =>
    search({ ...options, cost: other, budget: budget.portion(1 / 3), onProgress: undefined });
  return cost.prepare?.(diagram, minimise) ?? cost;
}

/** Input names from the top level down. */
export function orderOf(diagram: Diagram): string[] {
  return diagram.inputs.map((_, level) => diagram.inputs[diagram.variableAt(level)]);
}
