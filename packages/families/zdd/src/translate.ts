import { type Budget, type Edge, type Graph, type Level, LimitError, type Store } from "@dd/kernel";

/**
 * Copies the functions of an ordered graph into a store with the same order but another meaning for
 * skipped levels. `skipMask` is the graph's rule, as in `Decomposition`.
 *
 * Each level that an edge skips is spelt out as a node, which the store drops again where its own
 * rule allows. Parents come level by level from the bottom, so a chain above a node only ever grows,
 * and the time is linear in the graph with no level skipped.
 */
export function translate(graph: Graph, skipMask: -1 | 0, store: Store, budget: Budget): Edge[] {
  const { testOf, tests, children, childStart } = graph;
  const { variableAt } = store;
  const levelOf = (node: number): Level => tests[testOf[node]].level;
  /** Per edge of the graph: its copy, and the level from which that copy holds. */
  const copies = new Int32Array(2 * testOf.length);
  const heights = new Int32Array(2 * testOf.length).fill(store.tiers.length);
  const lift = (edge: Edge, level: Level): Edge => {
    for (; heights[edge] > level && copies[edge] !== 0; heights[edge]--) {
      const copy = copies[edge];
      copies[edge] = store.node(variableAt[heights[edge] - 1], copy, copy & skipMask);
    }
    return copies[edge];
  };

  copies[1] = 1;
  const edges = reachedEdges(graph).sort((a, b) => levelOf(b >> 1) - levelOf(a >> 1));
  const check = (): void => {
    budget.require(1);
    if (store.size > budget.nodes) throw new LimitError("nodes");
  };
  for (const edge of edges) {
    const level = levelOf(edge >> 1);
    const first = childStart[edge >> 1];
    const low = lift(children[first] ^ (edge & 1), level + 1);
    const high = lift(children[first + 1] ^ (edge & 1), level + 1);
    copies[edge] = store.node(variableAt[level], low, high);
    heights[edge] = level;
    check();
  }
  return Array.from(graph.roots, (root) => {
    const copy = lift(root, 0);
    check();
    return copy;
  });
}

/** The inner nodes of a binary graph, once for each polarity in which a root reaches them. */
function reachedEdges({ roots, testOf, childStart, children }: Graph): Edge[] {
  const reached = new Uint8Array(2 * testOf.length);
  for (const root of roots) reached[root] = 1;
  const edges: Edge[] = [];
  for (let edge = reached.length - 1; edge > 1; edge--) {
    if (!reached[edge]) continue;
    edges.push(edge);
    const first = childStart[edge >> 1];
    reached[children[first] ^ (edge & 1)] = reached[children[first + 1] ^ (edge & 1)] = 1;
  }
  return edges;
}
