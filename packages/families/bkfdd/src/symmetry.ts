import { type Edge, FALSE, type Graph, type Level, type NodeKind } from "@dd/kernel";

/** How two adjacent selectors s and t are symmetric. */
export interface Symmetry {
  /** Exchanging s and t changes nothing. */
  readonly positive: boolean;
  /** Exchanging s and ¬t changes nothing. */
  readonly negative: boolean;
}

/** Per kind, the children whose XOR is each cofactor: bit 0 for low, and bit 1 for high. */
const COFACTORS: Readonly<Partial<Record<NodeKind, readonly [number, number]>>> = {
  branch: [0b01, 0b10],
  "positive-davio": [0b01, 0b11],
  "negative-davio": [0b11, 0b01],
};

/*
 * These functions read a graph with one test per level, in which a node's test number is its
 * level. Each of the four cofactors by two levels is an XOR of grandchildren, so two cofactors are
 * equal when at most three grandchildren cancel. That yields the BKFDD's table of symmetry
 * conditions for all nine pairs of kinds.
 */

function childOf(graph: Graph, edge: Edge, level: Level, side: number): Edge {
  const repeats = side === 0 || graph.tests[level].kind === "branch";
  if (graph.testOf[edge >> 1] !== level) return repeats ? edge : FALSE;
  return graph.children[graph.childStart[edge >> 1] + side] ^ (repeats ? edge & 1 : 0);
}

/** Whether a ⊕ b = c, without making a node. It stops at the first difference. */
function cancels(graph: Graph, a: Edge, b: Edge, c: Edge = FALSE): boolean {
  const seen = new Set<string>();
  const pending = [[a, b, c]];
  for (let edges = pending.pop(); edges; edges = pending.pop()) {
    const [least, middle, top] = edges.sort((x, y) => x - y);
    if (least < 2) {
      if ((least ^ middle ^ top) !== 0) return false;
      continue;
    }
    const key = edges.join();
    if (seen.has(key)) continue;
    seen.add(key);
    const level = graph.testOf[top >> 1];
    for (const side of [0, 1]) pending.push(edges.map((edge) => childOf(graph, edge, level, side)));
  }
  return true;
}

/** Whether an edge's cofactors at (s, t) and (¬s, ¬t) are equal, where s is 0 and t is given. */
function oppositesAgree(graph: Graph, edge: Edge, level: Level, t: number): boolean {
  const upper = COFACTORS[graph.tests[level].kind] as readonly number[];
  const lower = COFACTORS[graph.tests[level + 1].kind] as readonly number[];
  const terms: Edge[] = [];
  for (const first of [0, 1]) {
    for (const second of [0, 1]) {
      const inOne = (upper[0] >> first) & (lower[t] >> second);
      const inOther = (upper[1] >> first) & (lower[1 - t] >> second);
      if (((inOne ^ inOther) & 1) === 0) continue;
      terms.push(childOf(graph, childOf(graph, edge, level, first), level + 1, second));
    }
  }
  return cancels(graph, terms[0], terms[1], terms[2]);
}

/** Whether a node sees its own selector s and the next level's t only through s ⊕ t. */
export function isChain(graph: Graph, node: number): boolean {
  const level = graph.testOf[node];
  return [0, 1].every((t) => oppositesAgree(graph, 2 * node, level, t));
}

/** For each level but the last, how all outputs are symmetric in its selector and the next. */
export function symmetriesOf(graph: Graph): Symmetry[] {
  const { testOf, childStart, children } = graph;
  const found = graph.tests.slice(1).map(() => ({ positive: true, negative: true }));
  const enter = (from: Level, edge: Edge): void => {
    // A function that skips s and tests t cannot be symmetric in them.
    const skipped = testOf[edge >> 1] - 1;
    if (skipped > from) found[skipped] = { positive: false, negative: false };
  };
  for (const root of graph.roots) enter(-1, root);
  for (let node = 1; node < testOf.length; node++) {
    const level = testOf[node];
    enter(level, children[childStart[node]]);
    enter(level, children[childStart[node] + 1]);
    if (level === found.length) continue;
    found[level].positive &&= oppositesAgree(graph, 2 * node, level, 1);
    found[level].negative &&= oppositesAgree(graph, 2 * node, level, 0);
  }
  return found;
}
