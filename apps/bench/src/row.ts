import type { Report } from "@dd/optimize";
import { textOf } from "./arguments.ts";
import { type Machine, thisMachine } from "./machine.ts";
import { geometricMean } from "./statistics.ts";
import type { Target, Trial } from "./trial.ts";

/** Published optima that are fractions have two decimals, some of them cut rather than rounded. */
const TOLERANCE = 0.006;

/** How a run ended. `limit` is `ddopt`'s own; `refused` is bad input or an impossible combination. */
export type Status = "ok" | "timeout" | "memory" | "limit" | "refused" | "crashed";

/** Whether the diagram equals its circuit: by proof, by simulation, not at all, or there is none. */
export type Verdict = "proved" | "simulated" | "different" | "unchecked";

/** What came of a trial. */
export interface Row
  extends Pick<Trial, "id" | "suite" | "circuit" | "shuffle" | "timeoutSeconds" | "memoryMiB"> {
  /** The options that ran, overrides included. */
  readonly arguments: string;
  readonly overrides: string;
  readonly target?: Target;
  readonly status: Status;
  readonly verdict: Verdict;
  readonly message?: string;
  /** The target's field, or else the cost. */
  readonly result?: number;
  readonly apl?: number;
  /** The wall time of the whole process. */
  readonly seconds: number;
  readonly report?: Report & { readonly cpuSeconds: number; readonly peakMemoryBytes: number };
  readonly machine: Machine;
}

export interface Score {
  readonly suite: string;
  /** The geometric mean of result ÷ target, over the `scored` rows that ended well. */
  readonly score?: number;
  readonly rows: number;
  readonly scored: number;
  readonly met: number;
}

/** A trial's row with no result in it. */
export function emptyRow(trial: Trial, status: Status, message?: string): Row {
  const { id, suite, circuit, shuffle, target, timeoutSeconds, memoryMiB } = trial;
  const options = { arguments: textOf(trial.options), overrides: textOf(trial.overrides) };
  const conditions = { ...options, shuffle, timeoutSeconds, memoryMiB, target };
  const ending = { status, verdict: "unchecked", message, seconds: 0 } as const;
  return { id, suite, circuit, ...conditions, ...ending, machine: thisMachine() };
}

export function ratioOf({ result, target }: Row): number | undefined {
  if (result === undefined || !target) return undefined;
  return result === target.value ? 1 : result / target.value;
}

/** How a row stands to its target. It is `wrong` if it contradicts a proven optimum. */
export function standingOf(row: Row): "met" | "missed" | "wrong" | undefined {
  const { target, result, status, report } = row;
  if (!target) return undefined;
  if (result === undefined || status !== "ok") return "missed";
  if (target.rule === "at most") return result <= target.value ? "met" : "missed";
  if (Math.abs(result - target.value) <= TOLERANCE) return "met";
  return result < target.value || report?.optimal ? "wrong" : "missed";
}

export function scoresOf(rows: readonly Row[]): Score[] {
  const aimed = rows.filter(({ target }) => target);
  return [...new Set(aimed.map(({ suite }) => suite))].map((suite) => {
    const own = aimed.filter((row) => row.suite === suite);
    const ratios = own.flatMap((row) => (row.status === "ok" ? (ratioOf(row) ?? []) : []));
    const met = own.filter((row) => standingOf(row) === "met").length;
    return { suite, score: geometricMean(ratios), rows: own.length, scored: ratios.length, met };
  });
}
