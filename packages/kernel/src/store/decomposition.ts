import type { NodeKind } from "../contracts/graph.ts";

/**
 * How a variable's nodes split a function, as data, so that one swap serves every type. A
 * complement always passes to the low child.
 */
export interface Decomposition {
  readonly kind: NodeKind;
  /**
   * A skipped level expands an edge g to (g, g & skipMask): -1 repeats g, and 0 gives the constant
   * 0. A node is redundant when its children have that form.
   */
  readonly skipMask: -1 | 0;
  /** 1 if a complement passes to the high child too. */
  readonly complementsHigh: 0 | 1;
  /** 1 if the low edge is kept regular, by moving its complement to the incoming edge. */
  readonly normalises: 0 | 1;
}

/** f = ¬x·low + x·high, the type that every variable starts with. */
export const SHANNON: Decomposition = {
  kind: "branch",
  skipMask: -1,
  complementsHigh: 1,
  normalises: 1,
};

/** Whether a type has Shannon's rules, whichever copy of the kernel made it. */
export function isShannon(type: Decomposition): boolean {
  return type.kind === "branch" && type.skipMask === -1;
}
