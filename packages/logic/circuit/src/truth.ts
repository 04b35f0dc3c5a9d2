import { type Graph, type Leaf, UsageError } from "@dd/kernel";

/** The Boolean meaning of 0/1, true/false, t/f, yes/no or y/n, in either case. */
export function truthOf(value: unknown): boolean | undefined {
  if (typeof value === "object") return undefined;
  const text = String(value);
  if (/^(1|true|t|yes|y)$/i.test(text)) return true;
  return /^(0|false|f|no|n)$/i.test(text) ? false : undefined;
}

/** A result as a constant literal. Throws if it is no truth value. */
export function bitOf(value: Leaf): 0 | 1 {
  const truth = truthOf(value);
  if (truth !== undefined) return truth ? 1 : 0;
  throw new UsageError(
    `the result ${JSON.stringify(value)} is not a truth value, and this needs Boolean functions. The families mtbdd and mdd hold any results`,
  );
}

/** Each leaf's truth value. Leaves that nothing points to may hold anything. */
export function leafBits(graph: Graph): (0 | 1)[] {
  const used = (leaf: number): boolean =>
    graph.roots.includes(2 * leaf) || graph.children.includes(2 * leaf);
  return graph.leaves.map((value, leaf) =>
    truthOf(value) !== undefined || used(leaf) ? bitOf(value) : 0,
  );
}
