import type { Rider, Splits, Turns } from "@dd/cost-size";
import { type Edge, HIGH, type Level, LOW, offsetOf, VARIABLE, type Variable } from "@dd/kernel";
import { type Count, type Counts, narrow } from "./counts.ts";
import type { Cut } from "./cut.ts";

/** The paths through an edge, given those that take it as it is and those that complement it. */
function through(onward: Counts, edge: Edge, even: Count, odd: Count): Count {
  return even * onward[edge] + odd * onward[edge ^ 1];
}

function arrive(arriving: Counts, edge: Edge, even: Count, odd: Count): void {
  arriving[edge] += even;
  arriving[edge ^ 1] += odd;
}

/**
 * The number of paths at each position of a variable x, carried along by the size probe.
 *
 * Exchanging x with y regroups four grandchildren. A child that skipped the lower level is then
 * counted twice, and a new child that is redundant once instead of twice. Going down, the arrivals
 * travel with the pairs. Going up, each node that depends on x gets the counts of its cofactors.
 */
export class CountRider implements Rider<number | bigint> {
  /** False once a position had more paths than the arithmetic can count. */
  exact = true;
  private readonly cut: Cut;
  private total: Count = 0;
  private down = false;
  private x: Variable = 0;
  /** By reference to a pair: the paths arriving. From `known` on, none have been entered. */
  private arriving: Counts;
  private known = 0;
  /** By edge times two, plus the value of x: the paths onward in that cofactor. */
  private cofactors: Counts;

  constructor(cut: Cut) {
    this.cut = cut;
    this.arriving = this.cofactors = cut.arithmetic.none;
  }

  cost(): number | bigint {
    return narrow(this.total);
  }

  /** Further down there are at least the paths of the larger cofactor of each x-node. */
  least(): number {
    return this.down ? Number(this.total) / 2 : 0;
  }

  begin(level: Level, direction: "up" | "down"): void {
    const { cut } = this;
    this.total = cut.value();
    this.x = cut.store.variableAt[level];
    this.down = direction === "down";
    this.known = 0;
    cut.arriveAt(level);
    cut.countFrom(level);
    if (!this.down) this.seedCofactors();
  }

  descend(y: Variable, { count, pairs, pair, first, second, low, high }: Splits): void {
    const arriving = this.arrivalsOfPairs(pairs);
    const { onward, store, arithmetic } = this.cut;
    const { nodes } = store;
    let gained = arithmetic.zero;
    let lost = arithmetic.zero;
    for (let index = 0; index < count; index++) {
      const even = arriving[2 * pair[index]];
      const odd = arriving[2 * pair[index] + 1];
      const f0 = first[index];
      const f1 = second[index];
      if (nodes[offsetOf(f0) + VARIABLE] !== y) gained += through(onward, f0, even, odd);
      else if (nodes[offsetOf(f1) + VARIABLE] !== y) gained += through(onward, f1, even, odd);
      if (low[index] < 0) lost += through(onward, ~low[index], even, odd);
      else arrive(arriving, low[index], even, odd);
      if (high[index] < 0) lost += through(onward, ~high[index], even, odd);
      else arrive(arriving, high[index], even, odd);
    }
    this.change(gained, lost);
  }

  ascend(y: Variable, { count, node, depends, skips }: Turns): void {
    const { cut, cofactors } = this;
    const { arriving, onward, store, arithmetic } = cut;
    const { nodes } = store;
    if (count > 0) cut.countFrom(store.levelOf[y] + 1);
    let gained = arithmetic.zero;
    let lost = arithmetic.zero;
    for (let index = 0; index < count; index++) {
      for (let flip = 0; flip < 2; flip++) {
        const edge = node[index] ^ flip;
        const paths = arriving[edge];
        if (!(paths > 0)) continue;
        const low = nodes[offsetOf(edge) + LOW] ^ flip;
        const high = nodes[offsetOf(edge) + HIGH] ^ flip;
        if (!(depends[index] & 1)) gained += paths * onward[low];
        if (!(depends[index] & 2)) gained += paths * onward[high];
        for (let value = 0; value < 2; value++) {
          const viaLow = depends[index] & 1 ? cofactors[2 * low + value] : onward[low];
          const viaHigh = depends[index] & 2 ? cofactors[2 * high + value] : onward[high];
          const redundant = (skips[index] >> value) & 1;
          if (redundant) lost += paths * viaHigh;
          cofactors[2 * edge + value] = redundant ? viaLow : viaLow + viaHigh;
        }
      }
    }
    this.change(gained, lost);
  }

  private change(gained: Count, lost: Count): void {
    this.total = this.total - lost + gained;
    this.exact &&= this.cut.arithmetic.isExact(this.total);
  }

  private seedCofactors(): void {
    const { onward, store, arithmetic } = this.cut;
    const { list, width } = store.tiers[this.x];
    this.cofactors = arithmetic.withRoom(this.cofactors, 4 * store.end);
    for (let index = 0; index < width; index++) {
      for (let flip = 0; flip < 2; flip++) {
        const edge = list[index] ^ flip;
        this.cofactors[2 * edge] = onward[store.nodes[offsetOf(edge) + LOW] ^ flip];
        this.cofactors[2 * edge + 1] = onward[store.nodes[offsetOf(edge) + HIGH] ^ flip];
      }
    }
  }

  /** The first pairs are the nodes of x. Nothing has arrived at those that have come since. */
  private arrivalsOfPairs(pairs: number): Counts {
    const { cut } = this;
    this.arriving = cut.arithmetic.withRoom(this.arriving, 2 * pairs);
    const { arriving } = this;
    const { list, width } = cut.store.tiers[this.x];
    let at = this.known;
    for (; at < 2 * width; at++) arriving[at] = cut.arriving[list[at >> 1] ^ (at & 1)];
    for (; at < 2 * pairs; at++) arriving[at] = cut.arithmetic.zero;
    this.known = at;
    return arriving;
  }
}
