import type { Edge, Graph, NodeKind, Test } from "@dd/kernel";
import { isChain } from "./symmetry.ts";

interface Node {
  readonly test: Test;
  readonly children: readonly Edge[];
}

/** The kind that a node takes when its selector is negated. A branch exchanges its children. */
const NEGATED: Readonly<Record<NodeKind, NodeKind>> = {
  branch: "branch",
  "positive-davio": "negative-davio",
  "negative-davio": "positive-davio",
  xor: "xor",
};

/**
 * Chain reduction. A node that tests x ⊕ y, above nodes that test y ⊕ z, may not depend on y at
 * all. It then is its own low child with the selector x ⊕ z, and the nodes between go unless others
 * use them. Done from the leaves up, this bypasses chains of any length, and never adds a node.
 */
export function reduceChains(graph: Graph): Graph {
  const nodes: Node[] = [];
  for (let node = 1; node < graph.testOf.length; node++) {
    const test = graph.tests[graph.testOf[node]];
    const start = graph.childStart[node];
    const children = [graph.children[start], graph.children[start + 1]];
    const reducible = test.selectors[0].length > 1 && isChain(graph, node);
    nodes[node] = reducible ? bypass(test, nodes[children[0] >> 1]) : { test, children };
  }
  return assemble(graph, nodes);
}

/** The low edge is regular, and is the cofactor at 1 under negative Davio and else at 0. */
function bypass(upper: Test, { test, children }: Node): Node {
  const [own] = upper.selectors;
  const [next] = test.selectors;
  const selector = [...own, ...next].filter(
    (input) => own.includes(input) !== next.includes(input),
  );
  const negate = upper.kind === "negative-davio";
  return {
    test: {
      kind: negate ? NEGATED[test.kind] : test.kind,
      level: upper.level,
      selectors: [selector.sort((a, b) => a - b)],
    },
    children: negate && test.kind === "branch" ? [children[1], children[0]] : children,
  };
}

/** The graph of the nodes that the outputs still reach. */
function assemble(graph: Graph, nodes: readonly Node[]): Graph {
  const reached = new Uint8Array(graph.testOf.length);
  for (const root of graph.roots) reached[root >> 1] = 1;
  for (let node = nodes.length - 1; node > 0; node--) {
    if (reached[node]) for (const child of nodes[node].children) reached[child >> 1] = 1;
  }
  const place = new Int32Array(reached.length);
  const placed = (edge: Edge): Edge => place[edge >> 1] | (edge & 1);
  const numbers = new Map<string, number>();
  const tests: Test[] = [];
  const testOf = [-1];
  const children: Edge[] = [];
  nodes.forEach(({ test, children: [low, high] }, node) => {
    if (!reached[node]) return;
    const key = `${test.level} ${test.kind} ${test.selectors}`;
    const number = numbers.get(key) ?? tests.push(test) - 1;
    numbers.set(key, number);
    place[node] = 2 * testOf.length;
    testOf.push(number);
    children.push(placed(low), placed(high));
  });
  return {
    ...graph,
    roots: graph.roots.map(placed),
    tests,
    testOf: Int32Array.from(testOf),
    childStart: Int32Array.from({ length: testOf.length + 1 }, (_, n) => 2 * Math.max(0, n - 1)),
    children: Int32Array.from(children),
  };
}
