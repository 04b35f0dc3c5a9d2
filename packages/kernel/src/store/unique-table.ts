import type { Edge } from "../edge.ts";
import { HIGH, hashPair, LOW, offsetOf } from "./node.ts";

const MIN_BITS = 3;

/**
 * Finds one variable's nodes by their children, with open addressing. A slot holds the hash beside
 * the edge, so that neither a miss nor growth has to touch a node.
 */
export class UniqueTable {
  /** False after the level was changed behind the table's back. It is then refilled on demand. */
  current = false;
  private slots = new Int32Array(2 << MIN_BITS);
  private shift = 32 - MIN_BITS;
  private room = 0;

  /** The slot that holds the node with these children, or else the empty one where it belongs. */
  find(nodes: Int32Array, hash: number, low: Edge, high: Edge): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = (hash >>> this.shift) << 1; ; slot = (slot + 2) & mask) {
      const edge = slots[slot];
      if (edge === 0) return slot;
      if (slots[slot + 1] === hash) {
        const at = offsetOf(edge);
        if (nodes[at + LOW] === low && nodes[at + HIGH] === high) return slot;
      }
    }
  }

  /** The node in a slot, or 0. */
  at(slot: number): Edge {
    return this.slots[slot];
  }

  put(slot: number, hash: number, edge: Edge): void {
    this.slots[slot] = edge;
    this.slots[slot + 1] = hash;
    if (--this.room === 0) this.grow();
  }

  /** Makes the table hold exactly the first `count` of the listed nodes. */
  refill(nodes: Int32Array, list: Int32Array, count: number): void {
    const bits = Math.max(MIN_BITS, 32 - Math.clz32(count + (count >> 1)));
    const spareBits = 32 - this.shift - bits;
    if (spareBits < 0 || spareBits > 3) this.allocate(bits);
    else this.slots.fill(0);
    for (let index = 0; index < count; index++) {
      const at = offsetOf(list[index]);
      this.insert(hashPair(nodes[at + LOW], nodes[at + HIGH]), list[index]);
    }
    this.room = this.capacity() - count;
    this.current = true;
  }

  /** Three quarters of the slots. */
  private capacity(): number {
    return (this.slots.length >> 3) * 3;
  }

  private allocate(bits: number): void {
    this.slots = new Int32Array(2 << bits);
    this.shift = 32 - bits;
  }

  private insert(hash: number, edge: Edge): void {
    const { slots } = this;
    let slot = (hash >>> this.shift) << 1;
    while (slots[slot] !== 0) slot = (slot + 2) & (slots.length - 1);
    slots[slot] = edge;
    slots[slot + 1] = hash;
  }

  private grow(): void {
    const old = this.slots;
    this.room = this.capacity();
    this.allocate(33 - this.shift);
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot] !== 0) this.insert(old[slot + 1], old[slot]);
    }
  }
}
