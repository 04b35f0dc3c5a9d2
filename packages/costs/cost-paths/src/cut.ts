import { type Edge, HIGH, type Level, LOW, offsetOf, type Store } from "@dd/kernel";
import type { Arithmetic, Count, Counts } from "./counts.ts";

/**
 * The paths of a store, counted across a horizontal cut and kept through swaps.
 *
 * Every path crosses the cut by one edge, so the total is the sum over those edges of the paths
 * arriving times the paths onward. Swaps just below the cut change no arrival, and no onward count
 * beneath them, so the difference that they make is known from their own levels. Fey and Drechsler
 * (2002) push that difference down to the leaves; here the cut follows the swaps instead, at the
 * price of one pass over each level that it crosses. Counts go by edge, so a complement is free.
 */
export class Cut {
  /** By edge: the paths that reach it from the outputs through the levels above `cut`. */
  arriving: Counts;
  /** By edge: the counted paths from it to a leaf. Valid from the level `counted` down. */
  onward: Counts;
  readonly store: Store;
  readonly arithmetic: Arithmetic;
  private cut: Level = 0;
  private counted: Level;
  /** The levels from `cut` to this one may have been rewritten. -1 if there are none. */
  private lastOpen: Level = -1;
  /** The paths that touch no open level. */
  private total: Count;

  /** `ends` says of each edge to a leaf, by the leaf's index, whether paths to it count. */
  constructor(store: Store, arithmetic: Arithmetic, ends: readonly boolean[]) {
    const { zero, one, none } = arithmetic;
    this.store = store;
    this.arithmetic = arithmetic;
    this.arriving = arithmetic.withRoom(none, 2 * store.end);
    this.onward = arithmetic.withRoom(none, 2 * store.end);
    ends.forEach((counts, end) => {
      this.onward[store.leaves[end >> 1] | (end & 1)] = counts ? one : zero;
    });
    this.counted = store.tiers.length;
    this.countFrom(0);
    this.total = zero;
    for (const root of store.roots.outputs()) {
      this.arriving[root] += one;
      this.total += this.onward[root];
    }
  }

  /** The number of paths. It closes the open levels. */
  value(): Count {
    if (this.lastOpen < 0) return this.total;
    const { arithmetic, store } = this;
    this.arriving = arithmetic.withRoom(this.arriving, 2 * store.end);
    this.onward = arithmetic.withRoom(this.onward, 2 * store.end);
    this.counted = this.lastOpen + 1;
    this.countFrom(this.cut);
    for (let level = this.cut; level <= this.lastOpen; level++) this.total += this.entering(level);
    this.lastOpen = -1;
    return this.total;
  }

  /** `level` and the next are about to be rewritten. */
  open(level: Level): void {
    if (this.lastOpen < 0) {
      this.countFrom(level);
      this.arriveAt(level);
      while (this.cut > level) this.send(--this.cut, -this.arithmetic.one);
      this.lastOpen = level - 1;
    }
    while (this.cut > level) {
      this.total -= this.bypassing(--this.cut);
      this.send(this.cut, -this.arithmetic.one);
    }
    while (this.lastOpen <= level) this.total -= this.entering(++this.lastOpen);
  }

  /** Makes the arrivals complete down to `level`. No level may be open. */
  arriveAt(level: Level): void {
    while (this.cut < level) this.send(this.cut++, this.arithmetic.one);
  }

  /** Makes the onward counts valid from `level` down. */
  countFrom(level: Level): void {
    const { onward, store } = this;
    const { nodes } = store;
    while (this.counted > level) {
      const { list, width } = store.tiers[store.variableAt[--this.counted]];
      for (let index = 0; index < width; index++) {
        const edge = list[index];
        const low = nodes[offsetOf(edge) + LOW];
        const high = nodes[offsetOf(edge) + HIGH];
        onward[edge] = onward[low] + onward[high];
        onward[edge ^ 1] = onward[low ^ 1] + onward[high ^ 1];
      }
    }
  }

  /** Passes a level's arrivals on to its children, or with a sign of -1 takes them back. */
  private send(level: Level, sign: Count): void {
    const { arriving, store } = this;
    const { nodes } = store;
    const { list, width } = store.tiers[store.variableAt[level]];
    for (let index = 0; index < width; index++) {
      const edge = list[index];
      const low = nodes[offsetOf(edge) + LOW];
      const high = nodes[offsetOf(edge) + HIGH];
      const even = sign * arriving[edge];
      const odd = sign * arriving[edge ^ 1];
      arriving[low] += even;
      arriving[high] += even;
      arriving[low ^ 1] += odd;
      arriving[high ^ 1] += odd;
    }
  }

  /** The paths that cross the cut into a level. */
  private entering(level: Level): Count {
    const { list, width } = this.store.tiers[this.store.variableAt[level]];
    let sum = this.arithmetic.zero;
    for (let index = 0; index < width; index++) {
      const edge = list[index];
      sum += this.through(edge, edge) + this.through(edge ^ 1, edge ^ 1);
    }
    return sum;
  }

  /** The paths that go from a level straight past the open ones below it. */
  private bypassing(level: Level): Count {
    const { store } = this;
    const { list, width } = store.tiers[store.variableAt[level]];
    let sum = this.arithmetic.zero;
    for (let index = 0; index < width; index++) {
      const edge = list[index];
      for (let side = LOW; side <= HIGH; side++) {
        const child = store.nodes[offsetOf(edge) + side];
        if (store.level(child) <= this.lastOpen) continue;
        sum += this.through(edge, child) + this.through(edge ^ 1, child ^ 1);
      }
    }
    return sum;
  }

  /** The count of an edge that no path reaches may have overflowed, and must not be used. */
  private through(from: Edge, to: Edge): Count {
    const arriving = this.arriving[from];
    return arriving > 0 ? arriving * this.onward[to] : arriving;
  }
}
