import {
  type Budget,
  createRandom,
  type Edge,
  HIGH,
  type Level,
  LimitError,
  LOW,
  offsetOf,
  type Store,
  TRUE,
  VARIABLE,
  withRoom,
} from "@dd/kernel";
import type { Operand } from "./operand.ts";
import { scratchStore } from "./stores.ts";

export interface Tuning {
  /** A prime whose square is a safe integer. */
  readonly modulus: number;
  /** The restrictions are dropped when they have this many nodes more than twice the live ones. */
  readonly slack: number;
}

const STEPS_PER_CALL = 20;

/** A subfunction of the source, known by how it arises, and its edge in the new order. */
interface Subfunction {
  /** It is the parent with the parent's first variable set to `value`, or else root `value`. */
  readonly parent: Subfunction | undefined;
  readonly value: number;
  /** The old level of the variable that comes first in the new order. */
  readonly first: Level;
  /** Its edge in the old order, while `era` is the present one. */
  source: Edge;
  era: number;
  readonly children: Edge[];
  result: Edge;
  /** The one before it with the same signature. */
  rival?: Subfunction;
}

/**
 * Builds functions in another order without passing through any order between (Bern, Meinel and
 * Slobodová, 1995). Each new node splits a restriction of the source on its first variable in the
 * new order, so the work is O(|source| · |result|).
 *
 * Restrictions are not kept. One that was met before is found by its signature, which is the value
 * of its multilinear polynomial at a random point, and is then made again and compared. So a
 * collision costs time and never correctness, and the memory is linear in source and result.
 */
export class Rebuilder {
  /** Holds the results. Its variables are the new levels. */
  readonly store: Store;
  private readonly operand: Operand;
  private readonly newLevels: readonly Level[];
  private readonly budget: Budget;
  private readonly tuning: Tuning;
  private readonly point: number[];
  private readonly bySignature = new Map<number, Subfunction>();
  /** Per node of the operand before `described`. */
  private signatures: Int32Array = new Int32Array(1);
  private firsts: Int32Array = new Int32Array(1);
  private described = 1;
  private era = 0;
  private room: number;

  /** `newLevels` gives the new level for each old one that the functions depend on. */
  constructor(
    operand: Operand,
    newLevels: readonly Level[],
    budget: Budget,
    tuning: Tuning = { modulus: 94_906_249, slack: 1 << 20 },
  ) {
    const random = createRandom();
    this.operand = operand;
    this.newLevels = newLevels;
    this.budget = budget;
    this.tuning = tuning;
    this.point = newLevels.map(() => random.below(tuning.modulus));
    this.room = 2 * operand.store.size + tuning.slack;
    this.store = scratchStore(1 + newLevels.reduce((a, b) => Math.max(a, b), 0), budget);
  }

  /** The operand's roots in the new order. Throws a `LimitError` if a limit strikes. */
  run(): Edge[] {
    return this.operand.roots.map((_, index) => this.rebuildRoot(index));
  }

  private rebuildRoot(index: number): Edge {
    const { operand, store } = this;
    const path: Subfunction[] = [];
    let result = this.enter(operand.roots[index], index, path);
    while (path.length > 0) {
      const open = path[path.length - 1];
      if (result !== undefined) open.children.push(result);
      if (open.children.length < 2) {
        this.makeRoom(path);
        const value = open.children.length as 0 | 1;
        result = this.enter(operand.restrict(this.sourceOf(open), open.first, value), value, path);
      } else {
        result = store.node(
          this.newLevels[open.first] as number,
          open.children[0],
          open.children[1],
        );
        if (store.size > this.budget.nodes) throw new LimitError("nodes");
        open.result = result;
        path.pop();
      }
    }
    return result as Edge;
  }

  /** The result for a restriction if it is known. If not, the restriction joins the path. */
  private enter(source: Edge, value: number, path: Subfunction[]): Edge | undefined {
    if (source <= TRUE) return source;
    this.budget.require(STEPS_PER_CALL);
    this.describe();
    const signature = Math.min(this.signatureOf(source), this.signatureOf(source ^ 1));
    const rival = this.bySignature.get(signature);
    for (let known = rival; known; known = known.rival) {
      // One on the path depends on more variables, so only a finished one can be equal.
      const difference = this.sourceOf(known) ^ source;
      if (difference <= 1) return known.result ^ difference;
    }
    const [parent, first, era] = [path.at(-1), this.firsts[source >> 1], this.era];
    const met: Subfunction = { parent, value, first, source, era, children: [], result: 0, rival };
    this.bySignature.set(signature, met);
    path.push(met);
    return undefined;
  }

  /** A subfunction's edge in the old order, restricted anew from an ancestor if it was dropped. */
  private sourceOf(subfunction: Subfunction): Edge {
    if (subfunction.era === this.era) return subfunction.source;
    const lost = [subfunction];
    for (let at = subfunction.parent; at && at.era !== this.era; at = at.parent) lost.push(at);
    for (const each of lost.reverse()) {
      const { parent, value } = each;
      each.era = this.era;
      each.source = parent
        ? this.operand.restrict(parent.source, parent.first, value as 0 | 1)
        : this.operand.roots[value];
    }
    return subfunction.source;
  }

  /** Drops every restriction but the one at the end of the path, once they take too much room. */
  private makeRoom(path: readonly Subfunction[]): void {
    const { operand } = this;
    if (operand.store.size <= this.room) return;
    const open = path[path.length - 1];
    [open.source] = operand.keepOnly([this.sourceOf(open)]);
    open.era = ++this.era;
    this.described = 1;
    this.room = 2 * operand.store.size + this.tuning.slack;
  }

  private signatureOf(edge: Edge): number {
    const { modulus } = this.tuning;
    const signature = this.signatures[edge >> 1];
    return edge & 1 ? (modulus + 1 - signature) % modulus : signature;
  }

  /** Gives the operand's new nodes a signature and a first variable. Children precede parents. */
  private describe(): void {
    const { nodes, end } = this.operand.store;
    const { modulus } = this.tuning;
    const { newLevels } = this;
    this.signatures = withRoom(this.signatures, end);
    this.firsts = withRoom(this.firsts, end);
    const earlier = (level: Level, child: Edge): Level =>
      child > TRUE && newLevels[this.firsts[child >> 1]] < newLevels[level]
        ? this.firsts[child >> 1]
        : level;
    for (; this.described < end; this.described++) {
      const at = offsetOf(this.described << 1);
      const [low, high, level] = [nodes[at + LOW], nodes[at + HIGH], nodes[at + VARIABLE]];
      const base = this.signatureOf(low);
      const slope = (this.signatureOf(high) + modulus - base) % modulus;
      this.signatures[this.described] = (base + this.point[level] * slope) % modulus;
      this.firsts[this.described] = earlier(earlier(level, low), high);
    }
  }
}
