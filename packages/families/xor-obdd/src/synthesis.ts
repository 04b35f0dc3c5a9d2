import {
  ComputedTable,
  type Edge,
  FALSE,
  MAX_DEPTH,
  type Step,
  TRUE,
  type Variable,
} from "@dd/kernel";
import type { Reducer } from "./store/reducer.ts";
import type { XorStore } from "./store/store.ts";

/** How an operation shapes the nodes that it makes. */
export const EXPANSIONS = ["standard", "ite", "pde", "nde"] as const;
export type Expansion = (typeof EXPANSIONS)[number];

const [STANDARD, SHANNON, , NEGATIVE_DAVIO] = [0, 1, 2, 3];
const STEPS_PER_CHECK = 1024;

/**
 * Conjunction and if-then-else (Sack 2001), by recursion on the top variable. `ite` joins the two
 * results in a branch node, and `pde` and `nde` in a Davio expansion of up to three nodes.
 * `standard` first distributes the conjunction over each XOR node that it meets.
 */
export class Synthesis {
  /** Hears of the work of an operation, and may throw to stop it. */
  onWork: ((steps: number) => void) | undefined = undefined;
  private readonly reducer: Reducer;
  private readonly store: XorStore;
  private readonly cache = new ComputedTable();
  private cacheEpoch = 0;
  private fuel = STEPS_PER_CHECK;

  constructor(reducer: Reducer) {
    this.reducer = reducer;
    this.store = reducer.store;
  }

  and(f: Edge, g: Edge, expansion: Expansion): Edge {
    this.checkCache();
    return this.conjoin(0, f, g, EXPANSIONS.indexOf(expansion));
  }

  ite(f: Edge, g: Edge, h: Edge): Edge {
    this.checkCache();
    return this.choose(0, f, g, h);
  }

  private checkCache(): void {
    if (this.cacheEpoch !== this.store.epoch) this.cache.clear(this.store.size);
    this.cacheEpoch = this.store.epoch;
  }

  private work(): void {
    if (--this.fuel > 0) return;
    this.fuel = STEPS_PER_CHECK;
    this.cache.fit(this.store.size);
    this.onWork?.(STEPS_PER_CHECK);
  }

  private readonly conjoin: Step = (depth, f, g, expansion) => {
    if (f > g) return this.conjoin(depth, g, f, expansion);
    if (f <= TRUE) return f === TRUE ? g : FALSE;
    if (f >> 1 === g >> 1) return f === g ? f : FALSE;
    const { store, reducer, cache } = this;
    const known = cache.get(f, g, ~expansion);
    if (known >= 0) return known;
    if (depth > MAX_DEPTH) return reducer.recursion.defer(this.conjoin, f, g, expansion);
    this.work();
    const deeper = depth + 2;
    if (expansion === STANDARD && (store.isXor(f) || store.isXor(g))) {
      const sum = store.isXor(g) ? g : f;
      const factor = sum === g ? f : g;
      const first = this.conjoin(deeper, store.low(sum) ^ (sum & 1), factor, STANDARD);
      const second = this.conjoin(deeper, store.high(sum), factor, STANDARD);
      return cache.set(f, g, ~expansion, reducer.xor(deeper, first, second));
    }
    const x = store.variableAt[Math.min(store.level(f), store.level(g))];
    const { cofactor } = reducer;
    const low = this.conjoin(
      deeper,
      cofactor(deeper, f, x, 0),
      cofactor(deeper, g, x, 0),
      expansion,
    );
    const high = this.conjoin(
      deeper,
      cofactor(deeper, f, x, 1),
      cofactor(deeper, g, x, 1),
      expansion,
    );
    return cache.set(f, g, ~expansion, this.join(depth, x, low, high, expansion));
  };

  private join(depth: number, x: Variable, low: Edge, high: Edge, expansion: number): Edge {
    const { reducer, store } = this;
    if (expansion <= SHANNON || low <= TRUE || high <= TRUE || low >> 1 === high >> 1)
      return reducer.branch(x, low, high);
    const known = reducer.existingBranch(x, low, high, store.levelOf[x]);
    if (known >= 0) return known;
    const negative = expansion === NEGATIVE_DAVIO;
    return reducer.davio(depth, x, negative ? high : low, reducer.xor(depth, low, high), negative);
  }

  private readonly choose: Step = (depth, f, g, h) => {
    if (f <= TRUE || g === h) return f === TRUE ? g : h;
    if (h <= TRUE) return this.conjoin(depth, f, g ^ h, SHANNON) ^ h;
    if (g <= TRUE) return this.conjoin(depth, f ^ 1, h ^ g, SHANNON) ^ g;
    const { store, reducer, cache } = this;
    const known = cache.get(f, g, h);
    if (known >= 0) return known;
    if (depth > MAX_DEPTH) return reducer.recursion.defer(this.choose, f, g, h);
    this.work();
    const x = store.variableAt[Math.min(store.level(f), store.level(g), store.level(h))];
    const deeper = depth + 2;
    const { cofactor } = reducer;
    const half = (side: number): Edge =>
      this.choose(
        deeper,
        cofactor(deeper, f, x, side),
        cofactor(deeper, g, x, side),
        cofactor(deeper, h, x, side),
      );
    return cache.set(f, g, h, reducer.branch(x, half(0), half(1)));
  };
}
