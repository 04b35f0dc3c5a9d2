import type { Edge } from "@dd/kernel";
import { RECORD_SIZE } from "./record.ts";
import type { XorStore } from "./store.ts";

/** The inner nodes that the roots reach through nodes that are `within`, children first. */
export function postorder(
  store: XorStore,
  roots: Iterable<Edge>,
  within: (edge: Edge) => boolean = () => true,
): Edge[] {
  const isNew = store.traversal();
  const found: Edge[] = [];
  const pending: number[] = [];
  for (const root of roots) {
    pending.push(root);
    for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
      // A node waits for its children as the bitwise complement of its edge.
      if (edge < 0) found.push(~edge);
      else if (edge > 1 && within(edge) && isNew(edge)) {
        pending.push(~(edge & ~1), store.high(edge), store.low(edge));
      }
    }
  }
  return found;
}

/** A variable's nodes in an order that depends on the store's state alone, not on its history. */
export function nodesOf(store: XorStore, variable: number): Int32Array {
  return Int32Array.from(store.lists[variable]).sort();
}

/** The nodes of a swept store that have more references than parents. */
export function heldEdges(store: XorStore): Edge[] {
  const all = store.lists.flat();
  const parents = new Int32Array(store.nodes.length / RECORD_SIZE);
  for (const edge of all) {
    parents[store.low(edge) >> 1]++;
    parents[store.high(edge) >> 1]++;
  }
  return all.filter((edge) => store.references(edge) > parents[edge >> 1]);
}
