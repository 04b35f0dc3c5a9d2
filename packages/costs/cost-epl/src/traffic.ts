import { HIGH, type Level, LOW, offsetOf, type Store, type Variable } from "@dd/kernel";
import type { Weights } from "./weights.ts";

/** After work of this many times the diagram's size, a recount clears the rounding errors. */
const RECOUNT_AFTER = 256;

/**
 * How often each node of a store is visited, on average and over all outputs, kept through swaps.
 *
 * A swap changes the visits of its own two levels only (Nagayama, Mishchenko, Sasao and Butler 2003;
 * Ebendt, Günther and Drechsler 2004). So a level is opened before it is rewritten, which takes back
 * what its nodes sent to their children, and is closed when a figure is wanted, which sends it anew.
 * A run of swaps thus costs two passes over each level that it touched.
 */
export class Traffic {
  /** By node: its visits when its level was last closed. */
  mass: Float64Array;
  /** By variable: the visits of all its nodes. */
  readonly visits: Float64Array;
  /** The sum of all visits times their prices. */
  total = 0;
  readonly store: Store;
  readonly weights: Weights;
  /** By node: what reaches it from the outputs and from closed levels. */
  private inflow: Float64Array;
  private readonly isOpen: Uint8Array;
  /** Every open level lies in this range. */
  private top: Level = 0;
  private bottom: Level = -1;
  private work = 0;

  constructor(store: Store, weights: Weights) {
    this.store = store;
    this.weights = weights;
    this.mass = new Float64Array(store.end);
    this.inflow = new Float64Array(store.end);
    this.visits = new Float64Array(store.tiers.length);
    this.isOpen = new Uint8Array(store.tiers.length);
    this.reset();
    this.close();
  }

  /** Opens every level, with nothing sent. It is valid whatever has happened to the store. */
  reset(): void {
    this.makeRoom();
    this.inflow.fill(0);
    for (const root of this.store.roots.outputs()) this.inflow[root >> 1]++;
    this.isOpen.fill(1);
    this.visits.fill(0);
    this.total = this.work = this.top = 0;
    this.bottom = this.store.tiers.length - 1;
  }

  /** The variables of `level` and the next are about to move, and their nodes to change if `open`. */
  disturb(level: Level, open: boolean): void {
    if (this.bottom < 0 || level < this.top) this.top = level;
    if (level >= this.bottom) this.bottom = level + 1;
    if (!open) return;
    this.open(this.store.variableAt[level]);
    this.open(this.store.variableAt[level + 1]);
  }

  /** Makes all figures exact. */
  close(): void {
    if (this.bottom < 0) return;
    const { store, isOpen } = this;
    if (this.work > RECOUNT_AFTER * (store.end + store.tiers.length)) this.reset();
    this.makeRoom();
    for (let level = this.top; level <= this.bottom; level++) {
      if (isOpen[store.variableAt[level]]) this.send(store.variableAt[level]);
    }
    this.bottom = -1;
  }

  private open(variable: Variable): void {
    if (this.isOpen[variable]) return;
    this.isOpen[variable] = 1;
    const { mass, inflow } = this;
    const { nodes } = this.store;
    const { list, width } = this.store.tiers[variable];
    const high = this.weights.probabilities[variable];
    for (let index = 0; index < width; index++) {
      const edge = list[index];
      inflow[nodes[offsetOf(edge) + LOW] >> 1] -= mass[edge >> 1] * (1 - high);
      inflow[nodes[offsetOf(edge) + HIGH] >> 1] -= mass[edge >> 1] * high;
    }
    this.work += width;
  }

  private send(variable: Variable): void {
    this.isOpen[variable] = 0;
    const { mass, inflow } = this;
    const { nodes } = this.store;
    const { list, width } = this.store.tiers[variable];
    const high = this.weights.probabilities[variable];
    let visits = 0;
    for (let index = 0; index < width; index++) {
      const edge = list[index];
      const arriving = inflow[edge >> 1];
      mass[edge >> 1] = arriving;
      visits += arriving;
      inflow[nodes[offsetOf(edge) + LOW] >> 1] += arriving * (1 - high);
      inflow[nodes[offsetOf(edge) + HIGH] >> 1] += arriving * high;
    }
    this.total += this.weights.prices[variable] * (visits - this.visits[variable]);
    this.visits[variable] = visits;
  }

  private makeRoom(): void {
    this.mass = withRoom(this.mass, this.store.end);
    this.inflow = withRoom(this.inflow, this.store.end);
  }
}

/** The array itself if it has room for `length` entries, and else a longer copy. */
export function withRoom(array: Float64Array, length: number): Float64Array {
  if (length <= array.length) return array;
  const longer = new Float64Array(2 * length);
  longer.set(array);
  return longer;
}
