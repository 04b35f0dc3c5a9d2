import {
  type Budget,
  collect,
  type Edge,
  type Level,
  MAX_DEPTH,
  Recursion,
  type Step,
  type Store,
} from "@dd/kernel";
import { copy, scratchStore } from "./stores.ts";

/** A private copy of some functions in their own order, to be restricted. Levels name variables. */
export class Operand {
  readonly store: Store;
  /** The functions. They follow their nodes through `keepOnly`. */
  roots: Edge[];
  private readonly recursion = new Recursion();

  constructor(source: Store, edges: readonly Edge[], budget: Budget) {
    this.store = scratchStore(source.tiers.length, budget);
    this.roots = copy(source, edges, this.store, (variable) => source.levelOf[variable]);
  }

  /** A function with the variable of one level fixed. Linear in the nodes above that level. */
  restrict(edge: Edge, level: Level, value: 0 | 1): Edge {
    this.store.cache.fit(2 * this.store.size);
    return this.recursion.run(() => this.step(0, edge, level, value));
  }

  /** Drops all but the roots and the given functions, and returns the latter's new edges. */
  keepOnly(edges: readonly Edge[]): Edge[] {
    const { roots, cache } = this.store;
    const slots = [this.roots, edges].map((list) => list.map((edge) => roots.hold(edge)));
    collect(this.store);
    cache.clear(this.store.size);
    const [own, others] = slots.map((list) => list.map((slot) => roots.edges[slot]));
    for (const slot of slots.flat()) roots.release(slot);
    this.roots = own;
    return others;
  }

  private readonly step: Step = (depth, edge, level, value) => {
    const { store } = this;
    const top = store.level(edge);
    if (top >= level) return value ? store.high(edge, level) : store.low(edge, level);
    const regular = edge & ~1;
    let result = store.cache.get(regular, level, value);
    if (result < 0) {
      if (depth > MAX_DEPTH) return this.recursion.defer(this.step, edge, level, value);
      const low = this.step(depth + 1, store.low(regular, top), level, value);
      const high = this.step(depth + 1, store.high(regular, top), level, value);
      result = store.cache.set(regular, level, value, store.node(top as number, low, high));
    }
    return result ^ (edge & 1);
  };
}
