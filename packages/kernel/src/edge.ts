/** An input's position in the declared list. It never changes. */
export type Variable = number & { readonly brand?: "variable" };

/** A position in the order, with 0 at the top. Leaves lie one below the last level. */
export type Level = number & { readonly brand?: "level" };

/** A node's index times two, plus 1 if the edge complements the node. */
export type Edge = number;

/** Node 0 is the constant 0, so these two edges are the same in every store, graph and circuit. */
export const FALSE: Edge = 0;
export const TRUE: Edge = 1;
