import { type Edge, type Level, LimitError, type Undo, type Variable } from "@dd/kernel";
import {
  COFACTOR_EPOCH,
  DERIVATIVE,
  FREE,
  HIGH,
  LABEL,
  LOW,
  MARK,
  NEXT,
  PLACE,
  RECORD_SIZE,
  REFERENCES,
  recordOf,
  SIGNATURE,
  STALE,
  STATE,
  XOR,
} from "./record.ts";
import { multiply, type Points, SIGNATURES } from "./signature.ts";

export const MAX_NODES = 2 ** 25;

/** For each change in turn, the node's edge and its state before. */
export type Journal = number[];

/**
 * Branch and binary XOR nodes, found by their signatures. Three invariants hold:
 * - a function has at most one node, whatever its shape, so equal functions have equal edges;
 * - a node is labelled with the top variable that its function depends on. A branch node's children
 *   lie below it, and an XOR node shares the level of its higher operand;
 * - a regular edge's function is 0 where all inputs are, so low edges and operands are regular.
 *
 * Nodes never move. References are always counted, and unreferenced nodes live until `sweep`.
 */
export class XorStore {
  nodes = new Int32Array(64 * RECORD_SIZE);
  /** Inner nodes, including garbage until the next sweep. */
  size = 0;
  /** Nodes ever made, for the error bound. */
  made = 0;
  /** Changes whenever a remembered edge or cofactor may have become wrong. */
  epoch = 1;
  /** Receives the changes, while it is set. */
  journal: Journal | undefined = undefined;
  /** The nodes of each variable, in no particular order. */
  lists: Edge[][];
  /** The order and its inverse. Each has a last entry for the leaf. */
  readonly levelOf: Int32Array;
  readonly variableAt: Int32Array;
  readonly points: Points;
  /** The state of the node that is about to be looked up or written. */
  private readonly draft = new Int32Array(STATE);
  private buckets = new Int32Array(64);
  private doomed: Edge[] = [];
  private end = 1;
  private free: Edge = 0;
  private traversals = 0;

  constructor(order: readonly Variable[], points: Points) {
    this.points = points;
    this.lists = order.map(() => []);
    this.variableAt = Int32Array.from([...order, order.length]);
    this.levelOf = new Int32Array(order.length + 1);
    for (const [level, variable] of this.variableAt.entries()) this.levelOf[variable] = level;
    this.nodes[LABEL] = order.length << 2;
  }

  variable(edge: Edge): Variable {
    return this.nodes[recordOf(edge) + LABEL] >> 2;
  }

  level(edge: Edge): Level {
    return this.levelOf[this.variable(edge)];
  }

  isXor(edge: Edge): boolean {
    return (this.nodes[recordOf(edge) + LABEL] & XOR) !== 0;
  }

  isStale(edge: Edge): boolean {
    return (this.nodes[recordOf(edge) + LABEL] & STALE) !== 0;
  }

  /** The node's own children, whatever the complement of the edge. */
  low(edge: Edge): Edge {
    return this.nodes[recordOf(edge) + LOW];
  }

  high(edge: Edge): Edge {
    return this.nodes[recordOf(edge) + HIGH];
  }

  references(edge: Edge): number {
    return this.nodes[recordOf(edge) + REFERENCES];
  }

  /** Starts a traversal. The result is true the first time that it is called with each node. */
  traversal(): (edge: Edge) => boolean {
    const mark = ++this.traversals | 0;
    return (edge) => {
      const at = recordOf(edge) + MARK;
      if (this.nodes[at] === mark) return false;
      this.nodes[at] = mark;
      return true;
    };
  }

  /** Drafts a branch node. Its low edge must be regular. */
  draftBranch(variable: Variable, low: Edge, high: Edge): void {
    const { nodes, draft } = this;
    const tables = this.points.tablesOf(variable);
    draft[LABEL] = variable << 2;
    draft[LOW] = low;
    draft[HIGH] = high;
    for (let index = 0; index < SIGNATURES; index++) {
      const base = nodes[recordOf(low) + SIGNATURE + index];
      const derivative = base ^ nodes[recordOf(high) + SIGNATURE + index] ^ (high & 1);
      draft[SIGNATURE + index] = base ^ multiply(tables[index], derivative);
      draft[DERIVATIVE + index] = derivative;
    }
  }

  /** Drafts an XOR node of two regular edges. False if their top variable cancels. */
  draftXor(a: Edge, b: Edge): boolean {
    const { nodes, draft } = this;
    const depth = this.level(b) - this.level(a);
    const upper = depth < 0 ? b : a;
    const lower = depth < 0 ? a : b;
    draft[LABEL] = (this.variable(upper) << 2) | XOR;
    draft[LOW] = lower;
    draft[HIGH] = upper;
    const first = recordOf(upper);
    const second = recordOf(lower);
    let depends = 0;
    for (let index = 0; index < SIGNATURES; index++) {
      draft[SIGNATURE + index] =
        nodes[first + SIGNATURE + index] ^ nodes[second + SIGNATURE + index];
      const other = depth === 0 ? nodes[second + DERIVATIVE + index] : 0;
      draft[DERIVATIVE + index] = nodes[first + DERIVATIVE + index] ^ other;
      depends |= draft[DERIVATIVE + index];
    }
    return depends !== 0 || depth !== 0;
  }

  /** The node with the draft's function at or below `level`, or 0. It may be stale. */
  find(level: Level): Edge {
    const { nodes, draft, buckets } = this;
    let edge = buckets[draft[SIGNATURE] & (buckets.length - 1)];
    while (edge !== 0) {
      const at = recordOf(edge);
      const same =
        nodes[at + SIGNATURE] === draft[SIGNATURE] &&
        nodes[at + SIGNATURE + 1] === draft[SIGNATURE + 1] &&
        nodes[at + SIGNATURE + 2] === draft[SIGNATURE + 2];
      if (same && this.level(edge) >= level) return edge;
      edge = nodes[at + NEXT];
    }
    return 0;
  }

  /** Writes the draft over a node with the same function, or into a new node if `edge` is 0. */
  write(edge: Edge): Edge {
    const target = edge || this.allocate();
    this.log(target);
    if (edge !== 0) this.detach(target);
    else this.doomed.push(target);
    this.attach(target, this.draft, 0);
    return target;
  }

  markStale(edge: Edge): void {
    this.log(edge);
    this.nodes[recordOf(edge) + LABEL] |= STALE;
  }

  hold(edge: Edge): void {
    this.nodes[recordOf(edge) + REFERENCES]++;
  }

  release(edge: Edge): void {
    if (--this.nodes[recordOf(edge) + REFERENCES] === 0 && edge > 1) this.doomed.push(edge & ~1);
  }

  /** Frees the nodes that nothing refers to. */
  sweep(): void {
    const { nodes, doomed, size } = this;
    for (let edge = doomed.pop(); edge !== undefined; edge = doomed.pop()) {
      const at = recordOf(edge);
      if (nodes[at + REFERENCES] !== 0 || nodes[at + LABEL] === FREE) continue;
      this.log(edge);
      this.detach(edge);
      this.discard(edge);
    }
    if (this.size !== size) this.epoch++;
  }

  /** Takes back a journal that began in a swept store, down to the order of the free list. */
  rollBack(journal: Journal): void {
    const { nodes } = this;
    for (let entry = journal.length - STATE - 1; entry >= 0; entry -= STATE + 1) {
      const edge = journal[entry];
      if (nodes[recordOf(edge) + LABEL] === FREE) this.free = nodes[recordOf(edge) + NEXT];
      else this.detach(edge);
      if (journal[entry + 1 + LABEL] === FREE) this.discard(edge);
      else this.attach(edge, journal, entry + 1);
    }
    this.doomed.length = 0;
    this.epoch++;
  }

  /** Copies a swept store. The result puts it back, as long as the same edges are held. */
  snapshot(): Undo {
    const { size, end, free } = this;
    const nodes = this.nodes.slice(0, end * RECORD_SIZE);
    const buckets = this.buckets.slice();
    const lists = this.lists.map((list) => list.slice());
    const order = this.variableAt.slice();
    return () => {
      this.nodes.set(nodes);
      this.buckets = buckets.slice();
      this.lists = lists.map((list) => list.slice());
      this.variableAt.set(order);
      for (const [level, variable] of order.entries()) this.levelOf[variable] = level;
      this.size = size;
      this.end = end;
      this.free = free;
      this.doomed.length = 0;
      this.epoch++;
    };
  }

  private log(edge: Edge): void {
    const { journal, nodes } = this;
    if (!journal) return;
    journal.push(edge);
    for (let field = 0; field < STATE; field++) journal.push(nodes[recordOf(edge) + field]);
  }

  private allocate(): Edge {
    let edge = this.free;
    if (edge !== 0) this.free = this.nodes[recordOf(edge) + NEXT];
    else {
      if (this.end * RECORD_SIZE === this.nodes.length) this.grow();
      edge = this.end++ << 1;
    }
    if (this.size >= this.buckets.length) this.rehash();
    this.nodes[recordOf(edge) + LABEL] = FREE;
    this.nodes[recordOf(edge) + REFERENCES] = 0;
    this.made++;
    return edge;
  }

  private discard(edge: Edge): void {
    this.nodes[recordOf(edge) + LABEL] = FREE;
    this.nodes[recordOf(edge) + NEXT] = this.free;
    this.free = edge;
  }

  /** Gives a node its state, and enters it in the table, its list and its children's counts. */
  private attach(edge: Edge, source: ArrayLike<number>, start: number): void {
    const { nodes } = this;
    const at = recordOf(edge);
    for (let field = 0; field < STATE; field++) nodes[at + field] = source[start + field];
    nodes[at + COFACTOR_EPOCH] = 0;
    nodes[at + PLACE] = this.lists[this.variable(edge)].push(edge) - 1;
    this.chain(edge);
    this.hold(nodes[at + LOW]);
    this.hold(nodes[at + HIGH]);
    this.size++;
  }

  private detach(edge: Edge): void {
    const { nodes, buckets } = this;
    const at = recordOf(edge);
    const list = this.lists[this.variable(edge)];
    const last = list.pop() as Edge;
    if (last !== edge) list[nodes[at + PLACE]] = last;
    nodes[recordOf(last) + PLACE] = nodes[at + PLACE];
    const bucket = nodes[at + SIGNATURE] & (buckets.length - 1);
    if (buckets[bucket] === edge) buckets[bucket] = nodes[at + NEXT];
    else {
      let link = recordOf(buckets[bucket]) + NEXT;
      while (nodes[link] !== edge) link = recordOf(nodes[link]) + NEXT;
      nodes[link] = nodes[at + NEXT];
    }
    this.release(nodes[at + LOW]);
    this.release(nodes[at + HIGH]);
    this.size--;
  }

  private chain(edge: Edge): void {
    const { nodes, buckets } = this;
    const bucket = nodes[recordOf(edge) + SIGNATURE] & (buckets.length - 1);
    nodes[recordOf(edge) + NEXT] = buckets[bucket];
    buckets[bucket] = edge;
  }

  private grow(): void {
    if (this.end >= MAX_NODES) {
      throw new LimitError("nodes", `a ⊕-OBDD holds at most ${MAX_NODES} nodes`);
    }
    const longer = new Int32Array(2 * this.nodes.length);
    longer.set(this.nodes);
    this.nodes = longer;
  }

  private rehash(): void {
    this.buckets = new Int32Array(4 * this.buckets.length);
    for (const list of this.lists) for (const edge of list) this.chain(edge);
  }
}
