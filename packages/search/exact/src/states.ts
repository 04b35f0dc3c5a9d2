import { hashPair, withRoom } from "@dd/kernel";
import { toggle, withRoomForFloats } from "./bits.ts";

export const OPEN = 0;
/** Expanded or pruned. */
export const CLOSED = 1;
/** Closed, then reached more cheaply, and set aside. */
export const DEFERRED = 2;

const PARENT = 0;
const LAST = 1;
const DEPTH = 2;
const STATUS = 3;
const NODES = 4;
const SET = 5;

/** The sets of placed variables that a search has reached. State 0 is the empty set. */
export class States {
  count = 1;
  /** Each state's integers, its set among them. */
  fields: Int32Array;
  /** Per state, the least known cost of its variables' levels. */
  cost: Float64Array = new Float64Array(16);
  /** Per state, a lower bound on the cost of the other levels. */
  estimate: Float64Array = new Float64Array(16);
  private readonly stride: number;
  private slots = new Int32Array(32);

  constructor(words: number) {
    this.stride = SET + words;
    this.fields = new Int32Array(16 * this.stride);
  }

  /** The bytes in use, about, with the slack of growing arrays and a place in a queue. */
  bytes(): number {
    return this.count * (6 * this.stride + 64);
  }

  /** Where a state's set begins in `fields`. */
  setOf(state: number): number {
    return state * this.stride + SET;
  }

  /** The state before this one on the cheapest known way to it. */
  parent(state: number): number {
    return this.fields[state * this.stride + PARENT];
  }

  /** The variable that leads here from the parent. */
  last(state: number): number {
    return this.fields[state * this.stride + LAST];
  }

  depth(state: number): number {
    return this.fields[state * this.stride + DEPTH];
  }

  /** The nodes on the cheapest known way, which decide between ways of equal cost. */
  nodes(state: number): number {
    return this.fields[state * this.stride + NODES];
  }

  status(state: number): number {
    return this.fields[state * this.stride + STATUS];
  }

  mark(state: number, status: number): void {
    this.fields[state * this.stride + STATUS] = status;
  }

  /** No order through the cheapest known way to the state costs less. */
  bound(state: number): number {
    return this.cost[state] + this.estimate[state];
  }

  /** Records a better way to a state. */
  link(state: number, parent: number, last: number, cost: number, nodes: number): void {
    const at = state * this.stride;
    this.fields[at + PARENT] = parent;
    this.fields[at + LAST] = last;
    this.fields[at + DEPTH] = this.depth(parent) + 1;
    this.fields[at + NODES] = nodes;
    this.cost[state] = cost;
  }

  /** The variables on the way to a state, in the order in which they were placed. */
  path(state: number): number[] {
    const variables: number[] = [];
    for (let at = state; at !== 0; at = this.parent(at)) variables.push(this.last(at));
    return variables.reverse();
  }

  /** The state with one more variable. A new one is closed, and its cost infinite. */
  successor(parent: number, variable: number): number {
    const slot = this.slotOf(parent, variable);
    if (this.slots[slot] !== 0) return this.slots[slot];
    this.slots[slot] = this.count;
    this.cost[this.count] = Infinity;
    this.mark(this.count, CLOSED);
    return this.count++;
  }

  /** The state with one variable less, or 0 if it has not been reached. */
  predecessor(state: number, variable: number): number {
    const slot = this.slotOf(state, variable);
    return this.slots[slot];
  }

  /** The slot for a state's set with one variable toggled. It leaves that set as the next state's. */
  private slotOf(state: number, variable: number): number {
    if (this.count === this.cost.length) this.grow();
    const { fields, slots, count } = this;
    const words = this.stride - SET;
    const set = this.setOf(count);
    for (let word = 0; word < words; word++) fields[set + word] = fields[this.setOf(state) + word];
    toggle(fields, set, variable);
    let slot = this.home(count);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = this.setOf(slots[slot]);
      let word = 0;
      while (word < words && fields[other + word] === fields[set + word]) word++;
      if (word === words) break;
    }
    return slot;
  }

  private home(state: number): number {
    let hash = 0;
    for (let at = this.setOf(state); at < (state + 1) * this.stride; at++) {
      hash = hashPair(hash, this.fields[at] ^ (this.fields[at] >>> 15));
    }
    return hash >>> (Math.clz32(this.slots.length) + 1);
  }

  private grow(): void {
    const room = 2 * this.count;
    this.fields = withRoom(this.fields, room * this.stride);
    this.cost = withRoomForFloats(this.cost, room);
    this.estimate = withRoomForFloats(this.estimate, room);
    const slots = new Int32Array(2 * room);
    this.slots = slots;
    for (let state = 1; state < this.count; state++) {
      let slot = this.home(state);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = state;
    }
  }
}
