import {
  type Cost,
  type Diagram,
  type Edge,
  foldGraph,
  type Graph,
  HIGH,
  LOW,
  offsetOf,
  type Store,
  type Tracker,
} from "@dd/kernel";
import { branchingStore, refuses } from "./branching.ts";

/** The tests on the longest path of any output: a circuit's delay in multiplexers (Ebendt et al. 2005). */
export function mpl(): Cost<number> {
  return lengthCost("mpl", longestOf, {
    node(figures, at, low, high) {
      figures[at + LENGTH] = 1 + Math.max(figures[low + LENGTH], figures[high + LENGTH]);
    },
    total: (figures, roots) => roots.reduce((most, at) => Math.max(most, figures[at + LENGTH]), 0),
  });
}

/**
 * The mean length of all paths of all outputs, each weighed alike (Ebendt, Fey and Drechsler 2005).
 * Unlike `apl` it knows no probabilities.
 */
export function aplUnweighted(): Cost<number> {
  return lengthCost("apl-unweighted", meanOf, {
    node(figures, at, low, high) {
      figures[at + PATHS] = figures[low + PATHS] + figures[high + PATHS];
      figures[at + LENGTH] = figures[low + LENGTH] + figures[high + LENGTH] + figures[at + PATHS];
    },
    total(figures, roots) {
      const sum = (part: number): number => roots.reduce((sum, at) => sum + figures[at + part], 0);
      return sum(LENGTH) / Math.max(1, sum(PATHS));
    },
  });
}

function longestOf(graph: Graph): number {
  const longest = (lengths: number[]): number => lengths.reduce((a, b) => Math.max(a, b), 0);
  return longest(foldGraph(graph, { leaf: () => 0, node: (children) => 1 + longest(children) }));
}

function meanOf(graph: Graph): number {
  type Sums = { readonly paths: bigint; readonly length: bigint };
  const pool = (parts: Sums[]): Sums => ({
    paths: parts.reduce((sum, part) => sum + part.paths, 0n),
    length: parts.reduce((sum, part) => sum + part.length, 0n),
  });
  const node = (children: Sums[]): Sums => {
    const { paths, length } = pool(children);
    return { paths, length: length + paths };
  };
  const { paths, length } = pool(
    foldGraph(graph, { leaf: () => ({ paths: 1n, length: 0n }), node }),
  );
  return paths === 0n ? 0 : Number((length << 64n) / paths) / 2 ** 64;
}

/** A node has two figures, which begin at the number of its regular edge. */
const PATHS = 0;
const LENGTH = 1;
const figuresAt = (edge: Edge): number => edge & ~1;

/** How a node's figures follow from its children's, and the cost from the outputs'. */
interface Recurrence {
  node(figures: Float64Array, at: number, low: number, high: number): void;
  total(figures: Float64Array, roots: Int32Array): number;
}

function lengthCost(
  name: string,
  ofGraph: (graph: Graph) => number,
  rule: Recurrence,
): Cost<number> {
  const track = (diagram: Diagram): Tracker<number> | undefined => {
    const store = branchingStore(diagram);
    return store && trackStore(store, rule, () => ofGraph(diagram.graph()));
  };
  const measure = (diagram: Diagram): number => track(diagram)?.value() ?? ofGraph(diagram.graph());
  return { name, refuses, measure, track };
}

/** Recounts from the lowest swap upwards. `exactly` stands in where doubles overflow. */
function trackStore(store: Store, rule: Recurrence, exactly: () => number): Tracker<number> {
  const roots = store.roots.outputs().map(figuresAt);
  let figures = new Float64Array(0);
  let lastStale = 0;
  return {
    after(level) {
      lastStale = Math.max(lastStale, level + 1);
    },
    value() {
      if (figures.length < 2 * store.end) {
        figures = new Float64Array(4 * store.end);
        for (const leaf of store.leaves) figures[leaf + PATHS] = 1;
        lastStale = store.tiers.length - 1;
      }
      for (const { nodes } = store; lastStale >= 0; lastStale--) {
        const { list, width } = store.tiers[store.variableAt[lastStale]];
        for (let index = 0; index < width; index++) {
          const at = offsetOf(list[index]);
          rule.node(figures, list[index], figuresAt(nodes[at + LOW]), figuresAt(nodes[at + HIGH]));
        }
      }
      const total = rule.total(figures, roots);
      return Number.isFinite(total) ? total : exactly();
    },
  };
}
