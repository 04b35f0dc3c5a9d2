import { type Edge, hashPair, withRoom } from "@dd/kernel";

/** The distinct pairs of edges on one level of a probe, numbered as they come. */
export class Pairs {
  count = 0;
  /** Pair k is at 2k and 2k + 1. */
  edges: Int32Array = new Int32Array(0);
  private slots: Int32Array = new Int32Array(0);
  private bits = 0;

  /** Empties the set, and makes room for `most` pairs. */
  reset(most: number): void {
    this.bits = 33 - Math.clz32(most);
    this.slots = withRoom(this.slots, 1 << this.bits).fill(0, 0, 1 << this.bits);
    this.edges = withRoom(this.edges, 2 * most);
    this.count = 0;
  }

  /** The number of a pair up to complement. It is added if it is new. */
  add(low: Edge, high: Edge): number {
    const first = low & ~1;
    const second = high ^ (low & 1);
    const { slots, edges, bits } = this;
    let slot = hashPair(first, second) >>> (32 - bits);
    for (; slots[slot] !== 0; slot = (slot + 1) & ((1 << bits) - 1)) {
      const number = slots[slot] - 1;
      if (edges[2 * number] === first && edges[2 * number + 1] === second) return number;
    }
    edges[2 * this.count] = first;
    edges[2 * this.count + 1] = second;
    slots[slot] = ++this.count;
    return this.count - 1;
  }
}
