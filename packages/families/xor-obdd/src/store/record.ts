import type { Edge } from "@dd/kernel";

/** A node is sixteen integers, one cache line. The first `STATE` of them say what it is. */
export const LABEL = 0;
export const LOW = 1;
export const HIGH = 2;
/** The function's three signatures. */
export const SIGNATURE = 3;
/** Those of its derivative f₀ ⊕ f₁ by its top variable. They show when that variable cancels. */
export const DERIVATIVE = 6;
export const STATE = 9;

export const REFERENCES = 9;
/** The next node in the same bucket of the unique table, or in the list of free nodes. */
export const NEXT = 10;
/** The node's index in the list of its variable. */
export const PLACE = 11;
/** An XOR node's two cofactors, or -1. They hold while `COFACTOR_EPOCH` is the store's epoch. */
export const COFACTORS = 12;
export const COFACTOR_EPOCH = 14;
/** The last traversal that came by. */
export const MARK = 15;
export const RECORD_SIZE = 16;

/** A label is the top variable times four, plus these flags. */
export const XOR = 1;
/** During a swap: the node keeps its function, but has yet to get children that fit the order. */
export const STALE = 2;
export const FREE = -1;

export function recordOf(edge: Edge): number {
  return (edge >> 1) << 4;
}
