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

/** A slot of the hash table is two integers. */
const STATE = 0;
const HASH = 1;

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
  private slots = new Int32Array(64);

  constructor(words: number) {
    this.stride = SET + words;
    this.fields = new Int32Array(16 * this.stride);
  }

  /** The bytes in use, about, with the slack of growing arrays and a place in a queue. */
  bytes(): number {
    return this.count * (6 * this.stride + 72);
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
    const { slots, count } = this;
    if (slots[slot + STATE] !== 0) return slots[slot + STATE];
    slots[slot + STATE] = count;
    this.cost[count] = Infinity;
    this.mark(count, CLOSED);
    return this.count++;
  }

  /** The state with one variable less, or 0 if it has not been reached. */
  predecessor(state: number, variable: number): number {
    const slot = this.slotOf(state, variable);
    return this.slots[slot + STATE];
  }

  /**
   * The slot for a state's set with one variable toggled. It leaves that set as the next new
   * state's, and its hash in the slot.
   */
  private slotOf(state: number, variable: number): number {
    if (this.count === this.cost.length) this.grow();
    const { fields, slots } = this;
    const words = this.stride - SET;
    const set = this.setOf(this.count);
    for (let word = 0; word < words; word++) fields[set + word] = fields[this.setOf(state) + word];
    toggle(fields, set, variable);
    let hash = 0;
    for (let at = set; at < set + words; at++)
      hash = hashPair(hash, fields[at] ^ (fields[at] >>> 15));

    let slot = homeOf(hash, slots);
    for (; slots[slot + STATE] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot + HASH] !== hash) continue;
      // The hash is one-to-one in the last word, so that word need not be compared.
      const other = this.setOf(slots[slot + STATE]);
      let word = 0;
      while (word < words - 1 && fields[other + word] === fields[set + word]) word++;
      if (word === words - 1) break;
    }
    slots[slot + HASH] = hash;
    return slot;
  }

  private grow(): void {
    const room = 2 * this.count;
    this.fields = withRoom(this.fields, room * this.stride);
    this.cost = withRoomForFloats(this.cost, room);
    this.estimate = withRoomForFloats(this.estimate, room);
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    this.slots = slots;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + STATE] === 0) continue;
      let slot = homeOf(old[from + HASH], slots);
      while (slots[slot + STATE] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot + STATE] = old[from + STATE];
      slots[slot + HASH] = old[from + HASH];
    }
  }
}

function homeOf(hash: number, slots: Int32Array): number {
  return (hash >>> (Math.clz32(slots.length) + 1)) & ~1;
}
