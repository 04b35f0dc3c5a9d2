import { isLimitError } from "@dd/kernel";
import { bestFirst, type Frontier, focal, Layers } from "./frontiers.ts";
import type { Tuning } from "./options.ts";
import { Patterns } from "./patterns.ts";
import type { Problem } from "./problem.ts";
import { isSettled, Search, type Standing } from "./search.ts";
import { BottomUp, TopDown } from "./spaces.ts";
import { States } from "./states.ts";

/** Per round, the entries of a pattern table, and the states that a layer may expand. */
const ROUNDS = [
  { entries: 0, width: 32 },
  { entries: 1 << 9, width: 1 << 8 },
  { entries: 1 << 12, width: 1 << 11 },
  { entries: 1 << 15, width: 1 << 14 },
  { entries: 1 << 18, width: 1 << 17 },
  { entries: 1 << 21, width: Infinity },
];
/** More would overflow the offsets into the arrays. */
const MAX_MEMORY = 16_384;

/**
 * Searches in rounds of growing effort until one ends with a proof. Nothing tells in advance how
 * hard a problem is, and this way neither tables nor search cost much more than it needs. A round
 * that is cut short still leaves a better order and a higher bound for the next.
 */
export function solve(problem: Problem, standing: Standing, tuning: Tuning): void {
  const { epsilon, reopen, bounds, direction, strategy } = tuning;
  const bytes = Math.min(tuning.memory, MAX_MEMORY) * 2 ** 20;
  const bounded = bounds !== "none";
  const copied = problem.store.end;
  let refine = bounds === "patterns" && direction === "top-down";
  let patterns: Patterns | undefined;
  if (tuning.symmetry) problem.findTwins();

  const layered = strategy === "branch-and-bound";
  for (const { entries, width } of ROUNDS.slice(refine || (layered && bounded) ? 0 : -1)) {
    if (isSettled(standing, epsilon)) return;
    if (refine && entries > 0) {
      const finer = tryPatterns(problem, entries, bytes / 4, patterns?.end ?? copied);
      patterns = finer ?? patterns;
      refine = finer !== undefined;
    }
    const states = new States(problem.store.words);
    const options = { bounded, patterns, maxBytes: bytes / 4, keep: patterns?.end ?? copied };
    const space = new (direction === "top-down" ? TopDown : BottomUp)(problem, states, options);
    const frontier: Frontier = layered
      ? new Layers(states, width)
      : (strategy === "focal" ? focal : bestFirst)(states, epsilon);
    const maxExpansions = layered ? Infinity : width * problem.size;
    const rules = { epsilon, reopen, maxExpansions, maxBytes: bytes / 2 };
    new Search(problem, { states, space, frontier }, standing, rules).run();
  }
}

/** Tables of the given size, unless they do not fit the memory. */
function tryPatterns(problem: Problem, entries: number, maxBytes: number, keep: number) {
  if (32 * entries > maxBytes) return undefined;
  try {
    return new Patterns(problem, entries, maxBytes);
  } catch (error) {
    if (!isLimitError(error) || error.limit !== "nodes") throw error;
    problem.store.truncate(keep);
    return undefined;
  }
}
