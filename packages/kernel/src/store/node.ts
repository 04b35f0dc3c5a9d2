import type { Edge } from "../edge.ts";

/** A node is four consecutive integers of `Store.nodes`, at these offsets. */
export const LOW = 0;
export const HIGH = 1;
export const VARIABLE = 2;
export const REFERENCES = 3;
export const NODE_SIZE = 4;

/** Where the node that an edge points to begins in `Store.nodes`. */
export function offsetOf(edge: Edge): number {
  return (edge >> 1) << 2;
}

/** Mixes two integers. Its top bits are the good ones, so take a slot with `>>>`. */
export function hashPair(a: number, b: number): number {
  return Math.imul(Math.imul(a, 0x2c1b3c6d) + b, 0x9e3779b1);
}

/** The array itself if it has room for `length` entries, and else a longer copy. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}
