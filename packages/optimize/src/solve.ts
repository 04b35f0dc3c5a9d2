import {
  Budget,
  type Cost,
  type Diagram,
  type Figures,
  figuresOf,
  isLimitError,
  LimitError,
  type SearchResult,
  UsageError,
} from "@dd/kernel";
import { portfolio } from "@dd/reorder";
import { type Beginning, firstDiagram } from "./first-diagram.ts";
import { type Job, portion, searchOptions } from "./job.ts";
import { auto, proverOf } from "./methods.ts";

/** Where the user sets no limit, `auto` ends after so many steps, or on a slow machine seconds. */
const DEFAULT_SEARCH = { steps: 2.5e8, seconds: 10 };
/** The steps, per node and level, of the heuristic that gives exact search its first bound. */
const WARM_UP = 4000;
const LONGEST_WARM_UP = 2e7;
const AUDITION_SHARE = 0.25;
/** The time kept back for checking and returning the result. */
const CLOSING = { share: 0.01, seconds: 0.03, secondsPerNode: 1e-6 };

export interface Solution extends SearchResult {
  readonly diagram: Diagram;
  /** The cost as it was searched with. */
  readonly cost: Cost;
  readonly buildSeconds: number;
}

/** What a search may use: a budget, and where that sets no limit, a share of the default search. */
export interface Allowance {
  readonly budget: Budget;
  readonly share: number;
}

/** Builds a job's diagram, and searches. */
export function solve(
  job: Job,
  allowance: Allowance,
  onProgress: (best: Figures) => void,
): Solution {
  const began = performance.now();
  const beginning = begin(job);
  const nodes = beginning.diagram.size();
  const buildSeconds = (performance.now() - began) / 1000;
  const { method, general, settings } = job;
  const first = figuresOf(beginning.diagram, job.cost);
  const reason = method.refuses?.(beginning.diagram, job.cost);
  if (reason) throw new UsageError(`the method ${method.name} does not work here: ${reason}`);
  onProgress(first);

  const budget = searchBudget(job, allowance, nodes);
  const searched = (cost: Cost, within: Budget) => ({
    ...searchOptions(job, cost, within),
    onProgress,
  });
  const offered = method.name === "auto" ? beginning.rivals : undefined;
  // A family without strategies has nothing to set against the best ROBDD, so that needs no judge.
  const settled = job.family.strategies?.length === 0 && method !== auto;
  const [converted] = (settled && offered?.(budget)) || [];
  // A cost that is yet to be prepared cannot judge between rivals.
  const rivals = settled || job.cost.prepare ? undefined : offered?.(budget);
  if (method === auto && !job.cost.prepare) {
    // Sifting with a cost's moves is slow, so a large entrant must not go before a small one.
    const field = job.cost.moves && [beginning.diagram, ...(rivals ?? [])];
    const [opener = beginning.diagram, ...rest] = field?.sort((a, b) => a.size() - b.size()) ?? [];
    const prove = proverOf(job.family);
    const options = { ...searched(job.cost, budget), rivals: field ? rest : rivals, prove };
    return { ...portfolio(opener, options), before: first, cost: job.cost, buildSeconds };
  }

  // Any other method takes one diagram, so the rivals compete for a part of the budget first.
  const entrants = [...(rivals ?? [])];
  const audition = { ...searched(job.cost, portion(budget, AUDITION_SHARE)), rivals: entrants };
  const widenings = [beginning.diagram, ...entrants].map((entrant) => entrant.narrow?.());
  const winner = entrants.length > 0 ? portfolio(beginning.diagram, audition) : beginning;
  const diagram = converted ?? winner.diagram;
  for (const widen of widenings) widen?.();
  const search = (cost: Cost, within: Budget, listener?: typeof onProgress): SearchResult => {
    const options = { ...searchOptions(job, cost, within), onProgress: listener };
    if (method.name === "exact") {
      const steps = Math.min(LONGEST_WARM_UP, WARM_UP * (nodes + diagram.inputs.length));
      portfolio(diagram, { ...options, budget: portion(within, 0.2, steps) });
    }
    return method.run(diagram, { ...options, settings, general });
  };
  const minimise = (other: Cost): void => void search(other, portion(budget, 0.35));
  const cost = job.cost.prepare?.(diagram, minimise) ?? job.cost;
  const result = search(cost, budget, onProgress);
  const before = cost === job.cost ? first : result.before;
  return { ...result, before, diagram, cost, buildSeconds };
}

function begin(job: Job): Beginning {
  try {
    return firstDiagram(job);
  } catch (error) {
    if (!isLimitError(error) || error.limit === "aborted") throw error;
    const untried = job.dynamic && job.start === "auto" ? "" : "reordering from automatic starts, ";
    const advice = `Try a higher limit, ${untried}another family, or each output on its own`;
    const note = "Some functions, such as multipliers, are large in every order";
    throw new LimitError(error.limit, `${error.message} while building. ${advice}. ${note}.`);
  }
}

function searchBudget({ method }: Job, { budget, share }: Allowance, nodes: number): Budget {
  const left = budget.secondsLeft();
  if (left < Infinity) {
    const closing = share * CLOSING.seconds + nodes * CLOSING.secondsPerNode;
    return new Budget({ seconds: Math.max(0, left * (1 - CLOSING.share) - closing) }, budget);
  }
  if (method.name !== "auto" || budget.stepsLeft() < Infinity) return budget;
  const { steps, seconds } = DEFAULT_SEARCH;
  return new Budget({ steps: share * steps, seconds: share * seconds }, budget);
}
