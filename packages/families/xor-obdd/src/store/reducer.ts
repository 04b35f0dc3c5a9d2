import {
  type Edge,
  FALSE,
  type Level,
  MAX_DEPTH,
  Recursion,
  type Step,
  type Variable,
} from "@dd/kernel";
import { COFACTOR_EPOCH, COFACTORS, recordOf } from "./record.ts";
import type { XorStore } from "./store.ts";

/**
 * Makes nodes under the reduction rules (Sack 2001). A function that has a node already gets that
 * node, whatever shape was asked for. Steps with a depth must run inside `recursion.run`.
 */
export class Reducer {
  readonly store: XorStore;
  readonly recursion = new Recursion();

  constructor(store: XorStore) {
    this.store = store;
  }

  /** Both children must lie below the variable. */
  branch(variable: Variable, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const { store } = this;
    const complement = low & 1;
    store.draftBranch(variable, low ^ complement, high ^ complement);
    const found = store.find(store.levelOf[variable]);
    return (found !== 0 && !store.isStale(found) ? found : store.write(found)) | complement;
  }

  /** The edge of variable ? high : low if it has a node at or below `level`, and else -1. */
  existingBranch(variable: Variable, low: Edge, high: Edge, level: Level): Edge {
    if (low === high) return low;
    const { store } = this;
    store.draftBranch(variable, low & ~1, high ^ (low & 1));
    const found = store.find(level);
    return found === 0 || store.isStale(found) ? -1 : found | (low & 1);
  }

  /** The edge of f ⊕ g if it needs no new node, and else -1. */
  existingXor(f: Edge, g: Edge): Edge {
    const { store } = this;
    if (f <= 1 || g <= 1 || f >> 1 === g >> 1) return f ^ g;
    store.draftXor(f & ~1, g & ~1);
    const found = store.find(Math.min(store.level(f), store.level(g)));
    return found === 0 || store.isStale(found) ? -1 : found | ((f ^ g) & 1);
  }

  /** One new node as a rule. With `verbatim` set to 1, the extended rule is left out. */
  readonly xor = (depth: number, f: Edge, g: Edge, verbatim = 0): Edge => {
    if (f <= 1 || g <= 1 || f >> 1 === g >> 1) return f ^ g;
    if (depth > MAX_DEPTH) return this.recursion.defer(this.xor, f, g, verbatim);
    const { store } = this;
    const complement = (f ^ g) & 1;
    const a = f & ~1;
    const b = g & ~1;
    const depends = store.draftXor(a, b);
    const found = store.find(Math.min(store.level(a), store.level(b)));
    if (found !== 0 && !store.isStale(found)) return found | complement;
    const variable = store.variable(a);
    if (!depends) {
      const low = this.cofactor(depth + 1, f, variable, 0);
      return this.xor(depth + 1, low, this.cofactor(depth + 1, g, variable, 0), verbatim);
    }
    if (!verbatim && variable === store.variable(b) && !store.isXor(a) && !store.isXor(b)) {
      if (store.high(a) >> 1 === store.low(b) >> 1) return this.crossed(depth, a, b) ^ complement;
      if (store.high(b) >> 1 === store.low(a) >> 1) return this.crossed(depth, b, a) ^ complement;
    }
    return store.write(found) | complement;
  };

  /** The extended rule: (x ? s : p) ⊕ (x ? q : s) is s ⊕ (x ? q : p). */
  private crossed(depth: number, a: Edge, b: Edge): Edge {
    const { store } = this;
    const rest = this.branch(store.variable(a), store.low(a), store.high(b) ^ (store.high(a) & 1));
    return this.xor(depth + 1, store.low(b), rest);
  }

  /** The cofactor by a variable at or above the top one. It copies the XOR nodes of that level. */
  readonly cofactor: Step = (depth, f, variable, side) => {
    const { store } = this;
    if (store.variable(f) !== variable) return f;
    if (!store.isXor(f)) return (side ? store.high(f) : store.low(f)) ^ (f & 1);
    const at = recordOf(f);
    if (store.nodes[at + COFACTOR_EPOCH] !== (store.epoch | 0)) {
      store.nodes[at + COFACTOR_EPOCH] = store.epoch;
      store.nodes[at + COFACTORS] = store.nodes[at + COFACTORS + 1] = -1;
    }
    if (store.nodes[at + COFACTORS + side] < 0) {
      if (depth > MAX_DEPTH) return this.recursion.defer(this.cofactor, f, variable, side);
      const first = this.cofactor(depth + 1, store.low(f), variable, side);
      const second = this.cofactor(depth + 1, store.high(f), variable, side);
      const sum = this.xor(depth + 1, first, second);
      store.nodes[at + COFACTORS + side] = sum;
    }
    return store.nodes[at + COFACTORS + side] ^ (f & 1);
  };

  /** base ⊕ x·difference, or base ⊕ ¬x·difference if `negative`. */
  davio(depth: number, variable: Variable, base: Edge, difference: Edge, negative: boolean): Edge {
    const product = negative
      ? this.branch(variable, difference, FALSE)
      : this.branch(variable, FALSE, difference);
    return this.xor(depth + 1, base, product);
  }
}
