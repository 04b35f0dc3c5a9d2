import { type Level, type Variable, withRoom } from "@dd/kernel";

/**
 * Another cost that travels with the size probe. It hears, level by level, how the nodes would be
 * regrouped if a variable x went on that way, and keeps its own value in step.
 */
export interface Rider<S extends number | bigint = number | bigint> {
  /** x sets out from its real level. */
  begin(level: Level, direction: "up" | "down"): void;
  /** x passes below y. Levels on which nothing changes may go unreported. */
  descend(y: Variable, splits: Splits): void;
  /** x passes above a variable y that it interacts with. */
  ascend(y: Variable, turns: Turns): void;
  /** The cost at the position reached. */
  cost(): S;
  /** No position further on costs less. */
  least(): number;
}

/**
 * The x-nodes that become y-nodes, in the first `count` entries of each array. An x-node is a pair
 * of the store's edges. Pairs are numbered from 0, beginning with x's real nodes in listed order.
 */
export class Splits {
  count = 0;
  /** How many pairs have numbers so far. */
  pairs = 0;
  /** The pair's number, and its two edges. */
  pair: Int32Array = new Int32Array(0);
  first: Int32Array = new Int32Array(0);
  second: Int32Array = new Int32Array(0);
  /**
   * The y-node's children. Each is a pair's number times two, plus 1 if it is complemented. Where x
   * no longer matters it is negative, and is the bitwise complement of an edge of the store.
   */
  low: Int32Array = new Int32Array(0);
  high: Int32Array = new Int32Array(0);
}

/** The y-nodes that depend on x, in the first `count` entries of each array. */
export class Turns {
  count = 0;
  /** A regular edge to the node. */
  node: Int32Array = new Int32Array(0);
  /** 1 if its low child depends on x, plus 2 if its high child does. */
  depends: Int32Array = new Int32Array(0);
  /** 1 if its cofactor for x = 0 skips y, plus 2 if that for x = 1 does. */
  skips: Int32Array = new Int32Array(0);
}

export function resizeSplits(splits: Splits, count: number): void {
  splits.count = count;
  if (count <= splits.pair.length) return;
  for (const key of ["pair", "first", "second", "low", "high"] as const) {
    splits[key] = withRoom(splits[key], count);
  }
}

export function resizeTurns(turns: Turns, count: number): void {
  turns.count = count;
  if (count <= turns.node.length) return;
  for (const key of ["node", "depends", "skips"] as const) turns[key] = withRoom(turns[key], count);
}
