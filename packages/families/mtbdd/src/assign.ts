import { type Edge, type Graph, UsageError, type Variable } from "@dd/kernel";
import type { Mtbdd } from "./mtbdd.ts";

/** Brings the variables into an order. `step` hears of each swap beforehand, and may throw. */
export function arrange(
  diagram: Mtbdd,
  order: readonly Variable[],
  step?: (level: number) => void,
): void {
  order.forEach((variable, level) => {
    for (let at = diagram.levelOf(variable); at > level; at--) {
      step?.(at - 1);
      diagram.swap(at - 1);
    }
  });
}

/**
 * Makes a graph's functions the diagram's outputs, in the graph's order. The graph has the same
 * inputs and tests one at each node, and need not be reduced. No limit interrupts this.
 */
export function assign(diagram: Mtbdd, graph: Graph, order: readonly Variable[]): void {
  const { store } = diagram;
  const { roots } = store;
  const { tests, testOf, childStart, children } = graph;
  for (const name of graph.outputs) {
    const slot = roots.named.get(name);
    if (slot === undefined) roots.named.set(name, roots.hold(0));
    else roots.replace(slot, 0);
  }
  arrange(diagram, order);

  const copies = new Int32Array(2 * testOf.length);
  graph.leaves.forEach((value, leaf) => {
    copies[2 * leaf] = diagram.leafOf(value);
  });
  if (graph.boolean) copies[1] = diagram.leafOf(true);
  const copy = (node: number, negated: number): Edge => {
    const variable = tests[testOf[node]].selectors[0][0];
    const low = copies[children[childStart[node]] ^ negated];
    const high = copies[children[childStart[node] + 1] ^ negated];
    if (store.levelOf[variable] >= Math.min(store.level(low), store.level(high))) {
      throw new UsageError("the diagram's nodes do not follow its order");
    }
    return store.node(variable, low, high);
  };
  for (let node = graph.leaves.length; node < testOf.length; node++) {
    copies[2 * node] = copy(node, 0);
    if (graph.boolean) copies[2 * node + 1] = copy(node, 1);
  }
  graph.outputs.forEach((name, output) => {
    roots.replace(roots.named.get(name) as number, copies[graph.roots[output]]);
  });
}
