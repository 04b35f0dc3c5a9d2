import type { Level, Variable } from "../edge.ts";
import type { Diagram, JsonObject, Move } from "./diagram.ts";
import type { Method } from "./search.ts";

/** Lower is better. A list is compared lexicographically. */
export type Score = number | bigint | readonly (number | bigint)[];

/** What a search minimises. Only `name` and `measure` are needed; the rest buys speed. */
export interface Cost<S extends Score = Score> {
  readonly name: string;
  measure(diagram: Diagram): S;
  /** Why the cost means nothing for this diagram, if so. */
  refuses?(diagram: Diagram): string | undefined;
  /** Follows a diagram through a search. Without a tracker, each move is priced by `measure`. */
  track?(diagram: Diagram): Tracker<S> | undefined;
  /** The cost as a sum over levels, for exact search. */
  share?(diagram: Diagram): Share | undefined;
  /** Moves that searches may make under this cost, beside the family's. */
  readonly moves?: readonly Move[];
  /** Methods that replace the general ones of the same names. */
  readonly methods?: readonly Method[];
  /**
   * For a cost that is defined by the optimum of another, such as a cap relative to the least size.
   * It is called once before the search, may call `minimise`, and returns the cost to search with.
   */
  prepare?(diagram: Diagram, minimise: (cost: Cost) => void): Cost;
  /** The cost's own figures, for the report. */
  details?(diagram: Diagram): JsonObject;
}

/**
 * A cost's state during a search. It hears of every swap and adjacent move through `before` and
 * `after`. After any other change the search asks for a new tracker. One without these two hooks
 * must read the diagram afresh at each call.
 */
export interface Tracker<S extends Score = Score> {
  /** Always equal to `measure`. */
  value(): S;
  /** `level` and `level + 1` are about to be rewritten. */
  before?(level: Level): void;
  /** They have been. */
  after?(level: Level): void;
  /** No position that the variable at `level` reaches by going on that way costs less. */
  bound?(level: Level, direction: "up" | "down"): S;
  /** Prices the positions of the variable at `level` without changing the diagram. */
  probe?(level: Level, reach: Reach): Profile<S> | undefined;
}

/** How far a probe need look. It may stop sooner only for the reasons given here. */
export interface Reach {
  readonly top: Level;
  readonly bottom: Level;
  /** Stop a direction at a size above this. */
  readonly maxNodes: number;
  /** Stop a direction at a size above this multiple of the least size seen. */
  readonly growth: number;
  /** Stop a direction once a lower bound exceeds the least cost seen by more than this. */
  readonly slack: number;
}

/** What a probe found. The arrays go by level, hold from `top` to `bottom`, and may be reused. */
export interface Profile<S extends Score = Score> {
  readonly top: Level;
  readonly bottom: Level;
  readonly costs: ArrayLike<S>;
  readonly sizes: ArrayLike<number>;
  /** The work done, for the budget. */
  readonly steps: number;
}

/**
 * A cost that is a sum over levels, where a level's part depends only on its variable and on the
 * set of variables above it: `perNode` times its nodes plus `perVisit` times its traffic. Traffic
 * is the expected number of visits, summed over outputs. Absent parts are 0, and none is negative.
 */
export interface Share {
  perNode?(variable: Variable): number;
  perVisit?(variable: Variable): number;
  /** The probability that the variable is 1. The default is a half. */
  probability?(variable: Variable): number;
}

/** Fractional scores that differ by less than this part are equal, so rounding decides nothing. */
const TOLERANCE = 1e-10;

function compareScalars(a: number | bigint, b: number | bigint): number {
  if (typeof a === "number" && typeof b === "number") {
    const whole = Number.isInteger(a) && Number.isInteger(b);
    const noise = whole ? 0 : TOLERANCE * Math.min(Math.abs(a), Math.abs(b));
    if (Math.abs(a - b) <= noise && noise < Infinity) return 0;
  }
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Negative if `a` is the better of two scores of one cost, positive if `b` is, and else 0. */
export function compareScores(a: Score, b: Score): number {
  if (typeof a !== "object") return compareScalars(a, b as number | bigint);
  for (let at = 0; at < a.length; at++) {
    const order = compareScalars(a[at], (b as typeof a)[at]);
    if (order !== 0) return order;
  }
  return 0;
}
