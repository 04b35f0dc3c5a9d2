import {
  type Edge,
  FALSE,
  type Graph,
  HIGH,
  type Level,
  LOW,
  offsetOf,
  REFERENCES,
  type Store,
  type Test,
  TRUE,
  type Variable,
} from "@dd/kernel";

/**
 * Strong reduction. A single input is the XOR of all comparisons from its level down, so the store
 * holds it as a chain with one node per level, and the chains of all inputs share their tails.
 * Rule R4 makes each input one Shannon node, which drops the links that only the chain uses. The
 * store stays weakly reduced, so that operations need no special case, and this class follows the
 * chain through swaps to say what the strong form leaves out.
 */
export class Literals {
  /** The links that only the chain uses. */
  hidden = 0;
  private readonly store: Store;
  /** Per level, the node that is its input, or -1. The constant 0 stands below the last. */
  private readonly links: Int32Array;
  private readonly isHidden: Uint8Array;

  /** The store must be settled. After any change to it but a swap, make a new one. */
  constructor(store: Store) {
    this.store = store;
    this.links = new Int32Array(store.tiers.length + 1);
    this.isHidden = new Uint8Array(store.tiers.length);
    this.update(0, store.tiers.length - 1);
  }

  /** Finds the links of some levels again, after those levels' nodes have been rewritten. */
  update(top: Level, bottom: Level): void {
    const { store, links, isHidden } = this;
    for (let level = bottom; level >= top; level--) links[level] = this.find(level);
    for (let level = Math.max(top, 1); level <= bottom + 1 && level < isHidden.length; level++) {
      // The link above refers to this one twice.
      const unused = links[level - 1] > 0 && store.nodes[offsetOf(links[level]) + REFERENCES] === 2;
      this.hidden += Number(unused) - isHidden[level];
      isHidden[level] = Number(unused);
    }
  }

  /** The node that is a level's input, or -1. */
  linkAt(level: Level): Edge {
    return this.links[level];
  }

  /** How many nodes of a level the strong form leaves out: 0 or 1. */
  hiddenAt(level: Level): number {
    return this.isHidden[level];
  }

  /** The nodes of one function in the strong form. */
  strongSize(root: Edge): number {
    const { store, links } = this;
    const reached = new Set([FALSE, root & ~1]);
    for (const edge of reached) {
      if (edge === links[store.level(edge)]) continue;
      const at = offsetOf(edge);
      reached.add(store.nodes[at + LOW]).add(store.nodes[at + HIGH] & ~1);
    }
    return reached.size - 1;
  }

  private find(level: Level): Edge {
    const { nodes, tiers, variableAt } = this.store;
    const below = this.links[level + 1];
    if (below < 0) return -1;
    const { list, width } = tiers[variableAt[level]];
    for (let index = 0; index < width; index++) {
      const at = offsetOf(list[index]);
      if (nodes[at + LOW] === below && nodes[at + HIGH] === (below ^ 1)) return list[index];
    }
    return -1;
  }
}

/** The strong form of a weakly reduced graph, which has one test per level. */
export function strongGraph(weak: Graph, order: readonly Variable[]): Graph {
  const count = weak.testOf.length;
  const children = weak.children.slice();
  const testOf = weak.testOf.slice();
  const tests: Test[] = [...weak.tests];
  for (let node = 1, link = FALSE, level = order.length - 1; node < count; node++) {
    const at = weak.childStart[node];
    if (testOf[node] !== level || children[at] !== link || children[at + 1] !== (link ^ 1))
      continue;
    if (link !== FALSE) {
      testOf[node] = tests.push({ kind: "branch", level, selectors: [[order[level]]] }) - 1;
      children.set([FALSE, TRUE], at);
    }
    link = 2 * node;
    level--;
  }

  // Only links can have lost their parents, and they have no inner children left.
  const place = new Int32Array(count);
  for (const edges of [children, weak.roots]) for (const edge of edges) place[edge >> 1] = 1;
  place[0] = 1;
  const kept = Array.from(place.keys()).filter((node) => place[node] === 1);
  for (const [index, node] of kept.entries()) place[node] = 2 * index;
  const placed = (edge: Edge): Edge => place[edge >> 1] | (edge & 1);
  return {
    ...weak,
    roots: weak.roots.map(placed),
    tests,
    testOf: Int32Array.from(kept, (node) => testOf[node]),
    childStart: weak.childStart.slice(0, kept.length + 1),
    children: Int32Array.from({ length: 2 * (kept.length - 1) }, (_, at) =>
      placed(children[weak.childStart[kept[1 + (at >> 1)]] + (at & 1)]),
    ),
  };
}
