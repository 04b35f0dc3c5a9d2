import { type Edge, FALSE, type Level, type Undo, UsageError, type Variable } from "@dd/kernel";
import type { Reducer } from "./store/reducer.ts";
import type { Journal, XorStore } from "./store/store.ts";
import { nodesOf, postorder } from "./store/traverse.ts";

/** Deeper trees of XOR nodes between the two levels sink rather than rise. */
const MAX_RISE = 16;
/** Integers of history to keep beyond what one sweep of a variable needs. */
const SPARE_HISTORY = 1 << 20;

interface Swapped {
  readonly level: Level;
  readonly journal: Journal;
}

/**
 * The swap in place (after Sack 2001). Upper nodes that reach the lower level are marked stale and
 * made anew under the new order. Each finds its old record by its signature, so no edge changes.
 *
 * XOR nodes between the two levels either sink below both or rise above both, whichever leaves
 * fewer nodes. Neither can be reversed by rule, so each swap keeps a journal, and a swap that would
 * take back the latest one rolls that back instead. A variable thus retraces its sweep exactly.
 */
export class Swapper {
  private readonly reducer: Reducer;
  private readonly store: XorStore;
  private history: Swapped[] = [];
  private logged = 0;

  constructor(reducer: Reducer) {
    this.reducer = reducer;
    this.store = reducer.store;
  }

  /** The store must be swept, and is so afterwards. */
  swap(level: Level): void {
    const { store, history } = this;
    if (history.at(-1)?.level === level) {
      const { journal } = history.pop() as Swapped;
      this.logged -= journal.length;
      this.undo(level, journal);
      return;
    }
    const y = store.variableAt[level + 1];
    const affected = this.affectedNodes(store.variableAt[level], y);
    const between = affected.some(
      (edge) =>
        !store.isXor(edge) && (this.splits(store.low(edge), y) || this.splits(store.high(edge), y)),
    );
    let journal = this.rewrite(level, affected, 0);
    if (between) {
      const sunk = store.size;
      this.undo(level, journal);
      journal = this.rewrite(level, affected, MAX_RISE);
      if (store.size > sunk) {
        this.undo(level, journal);
        journal = this.rewrite(level, affected, 0);
      }
    }
    this.remember({ level, journal });
  }

  /** Must be called after any other change to the store. */
  forget(): void {
    if (this.history.length > 0) this.history = [];
    this.logged = 0;
  }

  snapshot(): Undo {
    const { logged } = this;
    const history = this.history.slice();
    return () => {
      this.history = history.slice();
      this.logged = logged;
    };
  }

  private remember(swapped: Swapped): void {
    const { history, store } = this;
    history.push(swapped);
    this.logged += swapped.journal.length;
    const spare = history.length - store.lists.length;
    if (spare > 0 && (this.logged > SPARE_HISTORY || spare > 4 * store.lists.length)) {
      for (const { journal } of history.splice(0, spare)) this.logged -= journal.length;
    }
  }

  private undo(level: Level, journal: Journal): void {
    this.store.rollBack(journal);
    this.exchange(level);
  }

  private exchange(level: Level): void {
    const { variableAt, levelOf } = this.store;
    const [x, y] = [variableAt[level], variableAt[level + 1]];
    variableAt[level] = y;
    variableAt[level + 1] = x;
    levelOf[y] = level;
    levelOf[x] = level + 1;
    this.store.epoch++;
  }

  /** The x-nodes with a y-node beneath them, each after those that it has as operands. */
  private affectedNodes(x: Variable, y: Variable): Edge[] {
    const { store } = this;
    const affected = new Set<Edge>();
    const touches = (child: Edge): boolean => store.variable(child) === y || affected.has(child);
    for (const edge of postorder(store, nodesOf(store, x), (node) => store.variable(node) === x)) {
      if (touches(store.low(edge)) || touches(store.high(edge))) affected.add(edge);
    }
    return [...affected];
  }

  private rewrite(level: Level, affected: readonly Edge[], rise: number): Journal {
    const { store, reducer } = this;
    const [x, y] = [store.variableAt[level], store.variableAt[level + 1]];
    const journal: Journal = [];
    store.journal = journal;
    this.exchange(level);
    try {
      for (const edge of affected) store.markStale(edge);
      reducer.recursion.run(() => {
        for (const edge of affected) {
          if (!store.isStale(edge)) continue;
          const [low, high] = [store.low(edge), store.high(edge)];
          const made = store.isXor(edge)
            ? reducer.xor(0, low, high)
            : this.select(x, y, low, high, rise);
          if (made !== edge) throw new UsageError("two signatures collided; try another seed");
        }
        return FALSE;
      });
      store.sweep();
      return journal;
    } catch (error) {
      this.undo(level, journal);
      throw error;
    } finally {
      store.journal = undefined;
    }
  }

  private splits(edge: Edge, y: Variable): boolean {
    return this.store.variable(edge) === y && this.store.isXor(edge);
  }

  /** x ? high : low, where y has come to lie above x and may be the top variable of both. */
  private select(x: Variable, y: Variable, low: Edge, high: Edge, rise: number): Edge {
    if (low === high) return low;
    const { reducer } = this;
    if (rise > 0 && (this.splits(low, y) || this.splits(high, y))) {
      const known = reducer.existingBranch(x, low, high, this.store.levelOf[y]);
      if (known >= 0) return known;
      const lows = this.terms(low, y);
      const highs = this.terms(high, y);
      // A term that both sides have needs no branch if it is paired with itself.
      const crossed = Number(sameNode(lows[0], highs[1]) || sameNode(lows[1], highs[0]));
      const first = this.select(x, y, lows[0], highs[crossed], rise - 1);
      return reducer.xor(0, first, this.select(x, y, lows[1], highs[1 - crossed], rise - 1));
    }
    const half = (side: number): Edge =>
      reducer.branch(x, reducer.cofactor(0, low, y, side), reducer.cofactor(0, high, y, side));
    return reducer.branch(y, half(0), half(1));
  }

  /** Two functions whose XOR is the given one, with what depends on y in the second if possible. */
  private terms(edge: Edge, y: Variable): [Edge, Edge] {
    const { store } = this;
    if (store.variable(edge) !== y) return [edge, FALSE];
    if (!store.isXor(edge)) return [FALSE, edge];
    return [store.low(edge) ^ (edge & 1), store.high(edge)];
  }
}

function sameNode(a: Edge, b: Edge): boolean {
  return a > 1 && a >> 1 === b >> 1;
}
