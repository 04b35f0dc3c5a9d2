import type { Row } from "./row.ts";
import type { Cell } from "./terminal.ts";

/** A change of CPU time below this many seconds is taken for noise. */
const NOISE = 0.5;

export interface Thresholds {
  /** The share by which a result may move without counting. */
  readonly tolerance: number;
  /** The factor by which CPU time must change to count. */
  readonly slowdown: number;
}

export interface Change extends Pick<Row, "suite" | "circuit" | "arguments"> {
  readonly kind: "regression" | "improvement";
  readonly what: string;
  readonly before: Cell;
  readonly after: Cell;
}

/**
 * Pairs the rows of the same suite, circuit and options. A circuit that is alone in its suite on
 * both sides is paired whatever its options, so that a run with overrides can face one without.
 */
export function pairRows(before: readonly Row[], after: readonly Row[]) {
  const alike = (a: Row) => (b: Row) => a.suite === b.suite && a.circuit === b.circuit;
  const added = new Set(after);
  const pairs: [Row, Row][] = [];
  const removed = before.filter((old) => {
    const namesakes = after.filter(alike(old));
    const alone = namesakes.length === 1 && before.filter(alike(old)).length === 1;
    const match = namesakes.find(
      (row) => added.has(row) && (alone || row.arguments === old.arguments),
    );
    if (match && added.delete(match)) pairs.push([old, match]);
    return !match;
  });
  return { pairs, removed, added: [...added] };
}

export function changesOf(old: Row, row: Row, { tolerance, slowdown }: Thresholds): Change[] {
  const changes: Change[] = [];
  const add = (worse: boolean, what: string, before: Cell, after: Cell): void => {
    const place = { suite: row.suite, circuit: row.circuit, arguments: row.arguments };
    changes.push({ kind: worse ? "regression" : "improvement", ...place, what, before, after });
  };
  if ((old.verdict === "different") !== (row.verdict === "different")) {
    add(row.verdict === "different", "verdict", old.verdict, row.verdict);
  } else if ((old.status === "ok") !== (row.status === "ok")) {
    add(old.status === "ok", "status", old.status, row.status);
  }
  if (!old.report || !row.report) return changes;

  const [was, is] = [old.result ?? 0, row.result ?? 0];
  // Sums of fractions differ in their last bits from one order to another.
  if (Math.abs(is - was) > (tolerance + 1e-12) * Math.abs(was)) add(is > was, "result", was, is);
  const [{ optimal: proven, cpuSeconds: took }, { optimal, cpuSeconds }] = [old.report, row.report];
  if (proven !== optimal) add(proven, "optimal", proven, optimal);
  const [less, more] = [Math.min(took, cpuSeconds), Math.max(took, cpuSeconds)];
  if (more > slowdown * less && more - less > NOISE) {
    add(cpuSeconds > took, "cpu seconds", took, cpuSeconds);
  }
  return changes;
}
