import type { Edge, Graph, Test } from "@dd/kernel";
import type { PartialDiagram } from "./partial.ts";

/** A node of a completion. It stands for all its members. */
export interface SharedNode {
  low: Edge;
  high: Edge;
  readonly members: Edge[];
}

/** What became of a level's subfunctions. A skipping one is paired with what replaces it below. */
export interface Tier {
  readonly nodes: SharedNode[];
  readonly skips: [Edge, Edge][];
}

/** The graph of a completion, given the edge that stands for each result. */
export function assemble(
  { store, inputs, results }: PartialDiagram,
  tiers: Tier[],
  leaves: readonly Edge[],
  roots: Int32Array,
): Graph {
  const values = results.length > 0 ? results : [null];
  const testOf = values.map(() => -1);
  const children: Edge[] = [];
  const made = new Map<Edge, Edge>();
  for (let leaf = 0; leaf < leaves.length; leaf++) made.set(leaves[leaf], 2 * leaf);
  const edgeFor = (edge: Edge): Edge => made.get(edge) ?? 0;
  for (let level = tiers.length - 1; level >= 0; level--) {
    for (const [edge, below] of tiers[level].skips) made.set(edge, edgeFor(below));
    for (const { low, high, members } of tiers[level].nodes) {
      children.push(edgeFor(low), edgeFor(high));
      for (const member of members) made.set(member, 2 * testOf.length);
      testOf.push(level);
    }
  }
  const childStart = new Int32Array(testOf.length + 1);
  for (let node = values.length; node < testOf.length; node++)
    childStart[node + 1] = childStart[node] + 2;
  return {
    inputs,
    outputs: [...store.roots.named.keys()],
    roots: roots.map(edgeFor),
    leaves: values,
    boolean: false,
    tests: tiers.map(
      (_, level): Test => ({ kind: "branch", level, selectors: [[store.variableAt[level]]] }),
    ),
    testOf: new Int32Array(testOf),
    childStart,
    children: new Int32Array(children),
  };
}
