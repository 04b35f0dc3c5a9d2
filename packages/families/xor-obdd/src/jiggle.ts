import { type Budget, type Edge, FALSE, type Level, type Random, type Variable } from "@dd/kernel";
import type { Reducer } from "./store/reducer.ts";
import type { Journal, XorStore } from "./store/store.ts";
import { nodesOf, postorder } from "./store/traverse.ts";

/** How many nodes of its level a node is paired with, in search of an XOR that equals it. */
const MAX_PARTNERS = 256;
/** In a random round, each node that a move adds multiplies its chance by this. */
const UPHILL = 0.03;

/**
 * Rewrites single nodes in place, keeping their functions. `down` and `up` are Sack's (2001) moves
 * of an XOR node through a level. The others use signatures to find nodes that exist already.
 * Each is false if it does not apply, and may leave garbage either way.
 */
class Rewriter {
  private readonly reducer: Reducer;
  private readonly store: XorStore;

  constructor(reducer: Reducer) {
    this.reducer = reducer;
    this.store = reducer.store;
  }

  /** An XOR node becomes a branch over the XORs of its operands' cofactors. */
  down(edge: Edge): boolean {
    const { store, reducer } = this;
    if (!store.isXor(edge)) return false;
    const variable = store.variable(edge);
    const low = reducer.cofactor(0, edge, variable, 0);
    store.draftBranch(variable, low, reducer.cofactor(0, edge, variable, 1));
    store.write(edge);
    return true;
  }

  /** x ? c ⊕ d : a ⊕ b becomes (x ? c : a) ⊕ (x ? d : b), or with c and d exchanged if `crossed`. */
  up(edge: Edge, crossed: 0 | 1): boolean {
    const { store, reducer } = this;
    const [low, high] = [store.low(edge), store.high(edge)];
    if (store.isXor(edge) || !(store.isXor(low) || store.isXor(high))) return false;
    const [lows, highs] = [this.terms(low), this.terms(high)];
    const variable = store.variable(edge);
    const first = reducer.branch(variable, lows[0], highs[crossed]);
    return this.becomeXor(edge, first, reducer.branch(variable, lows[1], highs[1 - crossed]));
  }

  /** A node becomes a Davio expansion around one of its cofactors. */
  davio(edge: Edge, side: 0 | 1, allowance: number): boolean {
    const { store, reducer } = this;
    if (store.isXor(edge)) return false;
    const [low, high] = [store.low(edge), store.high(edge)];
    const difference = this.expandedXor(low, high, store.size + allowance, 0);
    if (difference < 0) return false;
    const variable = store.variable(edge);
    const product = side
      ? reducer.branch(variable, difference, FALSE)
      : reducer.branch(variable, FALSE, difference);
    return this.becomeXor(edge, side ? high : low, product);
  }

  /** A node becomes the XOR of `partner` and another node, if there is such a node. */
  reuse(edge: Edge, partner: Edge): boolean {
    const other = this.reducer.existingXor(edge, partner);
    return other >= 0 && this.becomeXor(edge, partner, other);
  }

  /** f ⊕ g in branch nodes down to functions that exist, or -1 once the store exceeds `room`. */
  private expandedXor(f: Edge, g: Edge, room: number, depth: number): Edge {
    const { store, reducer } = this;
    const known = reducer.existingXor(f, g);
    if (known >= 0) return known;
    if (store.size + depth >= room) return -1;
    const x = store.variableAt[Math.min(store.level(f), store.level(g))];
    const half = (side: number): Edge =>
      this.expandedXor(
        reducer.cofactor(0, f, x, side),
        reducer.cofactor(0, g, x, side),
        room,
        depth + 1,
      );
    const low = half(0);
    const high = low < 0 ? -1 : half(1);
    return high < 0 ? -1 : reducer.branch(x, low, high);
  }

  private terms(edge: Edge): [Edge, Edge] {
    const { store } = this;
    return store.isXor(edge) ? [store.low(edge) ^ (edge & 1), store.high(edge)] : [edge, FALSE];
  }

  private becomeXor(edge: Edge, f: Edge, g: Edge): boolean {
    const { store } = this;
    const level = store.level(edge);
    if (f <= 1 || g <= 1 || Math.min(store.level(f), store.level(g)) !== level) return false;
    // An operand that was found by its function may itself be a sum over this node.
    if (postorder(store, [f, g], (node) => store.level(node) === level).includes(edge))
      return false;
    store.draftXor(f & ~1, g & ~1);
    store.write(edge);
    return true;
  }
}

/** Moves the XOR nodes on a level below it, or those just beneath its branch nodes onto it. */
export function moveLevel(reducer: Reducer, level: Level, direction: "up" | "down"): void {
  const { store } = reducer;
  const rewriter = new Rewriter(reducer);
  for (const edge of nodesOf(store, store.variableAt[level])) {
    reducer.recursion.run(() =>
      Number(direction === "up" ? rewriter.up(edge, 0) : rewriter.down(edge)),
    );
  }
  store.sweep();
}

export interface JiggleRound {
  /** A move is kept if it leaves fewer than this multiple of the nodes. */
  readonly alpha: number;
  readonly budget: Budget;
  /** With it, half of the moves that keep the size are kept too, and a few that add a node. */
  readonly random?: Random;
}

/**
 * One round of jiggle (Sack 2001) on a swept store: from the top level down, each node tries its
 * rewrites, and a journal takes back those that do not pay. It ends early if the budget does.
 */
export function jiggle(reducer: Reducer, { alpha, budget, random }: JiggleRound): void {
  const { store } = reducer;
  const rewriter = new Rewriter(reducer);
  const attempt = (rewrite: () => boolean): boolean => {
    const { size } = store;
    const journal: Journal = [];
    store.journal = journal;
    let kept = false;
    try {
      if (reducer.recursion.run(() => Number(rewrite())) === 0) return false;
      store.sweep();
      const lucky = random !== undefined && random.fraction() < UPHILL ** (store.size - size) / 2;
      kept = (lucky || store.size < alpha * size) && store.size <= Math.max(size, budget.nodes);
      return kept;
    } finally {
      store.journal = undefined;
      budget.spend(4 + (journal.length >> 1));
      if (!kept && journal.length > 0) store.rollBack(journal);
    }
  };
  const improve = (edge: Edge, variable: Variable): boolean => {
    const own = [store.low(edge), store.high(edge)].map((child) => exclusiveNodes(store, child));
    if (own[0] + own[1] === 0 && alpha <= 1 && !random) return false;
    if (store.isXor(edge) && attempt(() => rewriter.down(edge))) return true;
    if (attempt(() => rewriter.up(edge, 0)) || attempt(() => rewriter.up(edge, 1))) return true;
    for (const side of [0, 1] as const) {
      if (attempt(() => rewriter.davio(edge, side, own[1 - side]))) return true;
    }
    const list = store.lists[variable];
    const start = random ? random.below(list.length) : edge;
    const count = Math.min(list.length, MAX_PARTNERS);
    budget.spend(count >> 1);
    for (let index = 0; index < count; index++) {
      const partner = list[(start + index) % list.length];
      if (reducer.existingXor(edge, partner) <= 1 || isOperand(store, edge, partner)) continue;
      if (attempt(() => rewriter.reuse(edge, partner))) return true;
    }
    return false;
  };
  for (const variable of store.variableAt.subarray(0, store.lists.length)) {
    for (const edge of nodesOf(store, variable)) {
      if (!budget.spend(1)) return;
      if (store.variable(edge) === variable) improve(edge, variable);
    }
  }
}

function isOperand(store: XorStore, edge: Edge, other: Edge): boolean {
  return store.isXor(edge) && (store.low(edge) === other || store.high(edge) === other);
}

/** Counting further would cost more than the rewrites that it allows could gain. */
const MAX_EXCLUSIVE = 400;

/** The nodes that would be freed if one reference to `root` went, up to `MAX_EXCLUSIVE`. */
function exclusiveNodes(store: XorStore, root: Edge): number {
  if (root <= 1 || store.references(root) > 1) return 0;
  const lost = new Map<number, number>();
  const freed = [root];
  for (const edge of freed) {
    for (const child of [store.low(edge), store.high(edge)]) {
      const count = (lost.get(child >> 1) ?? 0) + 1;
      lost.set(child >> 1, count);
      if (child > 1 && count === store.references(child)) freed.push(child);
    }
    if (freed.length >= MAX_EXCLUSIVE) break;
  }
  return freed.length;
}
