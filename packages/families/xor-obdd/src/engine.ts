import { type Budget, createRandom, type Edge, LimitError, type Random } from "@dd/kernel";
import { Reducer } from "./store/reducer.ts";
import { MAX_NODES, type XorStore } from "./store/store.ts";
import { postorder } from "./store/traverse.ts";
import type { Strategy } from "./strategy.ts";
import { Swapper } from "./swap.ts";
import { type Expansion, Synthesis } from "./synthesis.ts";

/** Below this size, garbage is cheaper to keep than to sweep. */
const FIRST_SWEEP = 1 << 16;
const CROWDED = Symbol("crowded");

/** What the engine asks of its diagram. */
export interface Owner {
  budget(): Budget;
  /** Shrinks the diagram while it is built, if it is to be shrunk. */
  shrinker(): (() => void) | undefined;
}

/** Runs operations on held edges: safe points, limits, and the choice of an expansion. */
export class Engine {
  readonly store: XorStore;
  readonly reducer: Reducer;
  readonly synthesis: Synthesis;
  readonly swapper: Swapper;
  readonly strategy: Required<Strategy>;
  /** Counts changes to what is held. */
  version = 0;
  private readonly owner: Owner;
  private readonly random: Random;
  private shrinkAt: number;
  private sweepAt = 0;

  constructor(
    store: XorStore,
    owner: Owner,
    strategy: Required<Strategy>,
    options: { seed?: number; reorderAt?: number },
  ) {
    this.store = store;
    this.reducer = new Reducer(store);
    this.synthesis = new Synthesis(this.reducer);
    this.swapper = new Swapper(this.reducer);
    this.strategy = strategy;
    this.owner = owner;
    this.random = createRandom(~(options.seed ?? 1));
    this.shrinkAt = options.reorderAt ?? 4000;
  }

  get budget(): Budget {
    return this.owner.budget();
  }

  hold(edge: Edge): Edge {
    this.store.hold(edge);
    this.changed();
    return edge;
  }

  release(edge: Edge): void {
    this.store.release(edge);
    this.changed();
  }

  /** Runs `body`, and then releases every edge that it has passed to `keep`. */
  holding<T>(body: (keep: (edge: Edge) => Edge) => T): T {
    const kept: Edge[] = [];
    try {
      return body((edge) => kept[kept.push(this.hold(edge)) - 1]);
    } finally {
      for (const edge of kept) this.release(edge);
    }
  }

  /**
   * Runs an operation on held edges, after a safe point. One that outgrows its room is abandoned,
   * and started again in a smaller diagram. Hold the result before the next operation.
   */
  operate(operation: () => Edge): Edge {
    const { store } = this;
    const cap = Math.min(this.budget.nodes, MAX_NODES / 2);
    this.budget.require(1);
    if (store.size >= this.sweepAt) this.makeRoom(false);
    for (let clean = false; ; ) {
      const bounded = this.owner.shrinker() !== undefined;
      const room = bounded ? Math.min(cap, 8 * Math.max(this.shrinkAt, store.size, 256)) : cap;
      const result = this.attempt(operation, room);
      if (result !== CROWDED) return result;
      if (clean) throw new LimitError("nodes", `the diagram outgrew the limit of ${cap} nodes`);
      clean = room === cap;
      this.makeRoom(true);
      this.shrinkAt = Math.max(this.shrinkAt, room / 4);
    }
  }

  xor(f: Edge, g: Edge): Edge {
    return this.operate(() => this.reducer.xor(0, f, g));
  }

  and(f: Edge, g: Edge): Edge {
    const { apply, davio, davioShare } = this.strategy;
    if (apply === "greedy") return this.smallerConjunction(f, g);
    if (apply !== "mix") return this.conjoin(f, g, apply);
    return this.conjoin(f, g, this.random.fraction() < davioShare ? davio : "ite");
  }

  /** The inner nodes of one function. */
  sizeOf(edge: Edge): number {
    return postorder(this.store, [edge]).length;
  }

  private conjoin(f: Edge, g: Edge, expansion: Expansion): Edge {
    return this.operate(() => this.synthesis.and(f, g, expansion));
  }

  private smallerConjunction(f: Edge, g: Edge): Edge {
    const { davio, davioFirst, threshold, thresholdFactor } = this.strategy;
    const [first, second]: Expansion[] = davioFirst ? [davio, "ite"] : ["ite", davio];
    const afresh = (expansion: Expansion): Edge => {
      // Nodes are found by function, so an earlier result would be found again.
      this.store.sweep();
      return this.conjoin(f, g, expansion);
    };
    const result = afresh(first);
    const size = this.sizeOf(result);
    const sizes = threshold === "none" ? [0, 0] : [this.sizeOf(f), this.sizeOf(g)];
    this.budget.require(size + sizes[0] + sizes[1]);
    const bar = threshold === "add" ? sizes[0] + sizes[1] : Math.max(...sizes);
    if (size <= thresholdFactor * bar) return result;
    const other = afresh(second);
    return this.sizeOf(other) < size ? other : afresh(first);
  }

  private changed(): void {
    this.version++;
    this.swapper.forget();
  }

  private attempt(operation: () => Edge, room: number): Edge | typeof CROWDED {
    const { store, budget } = this;
    this.swapper.forget();
    this.synthesis.onWork = (steps) => {
      budget.require(steps);
      if (store.size > room) throw CROWDED;
    };
    try {
      const result = this.reducer.recursion.run(operation);
      return store.size > room ? CROWDED : result;
    } catch (thrown) {
      if (thrown !== CROWDED) throw thrown;
      return CROWDED;
    }
  }

  private makeRoom(crowded: boolean): void {
    const { store } = this;
    const shrink = this.owner.shrinker();
    store.sweep();
    if (shrink && (crowded || store.size >= this.shrinkAt)) {
      shrink();
      if (this.shrinkAt > 0) this.shrinkAt = Math.max(this.shrinkAt, 2 * store.size);
    }
    if (!shrink) this.sweepAt = Math.max(FIRST_SWEEP, 2 * store.size);
    else this.sweepAt = this.shrinkAt && Math.max(this.shrinkAt, 1.5 * store.size);
  }
}
