import {
  type Edge,
  FALSE,
  HIGH,
  type Level,
  LOW,
  offsetOf,
  type Store,
  VARIABLE,
  type Variable,
} from "@dd/kernel";

/** A copy of one function's nodes, which later operations cannot disturb. Node 0 is the leaf. */
export interface Cone {
  readonly root: Edge;
  /** The variables from the top level down. */
  readonly order: readonly Variable[];
  /** Per node, children first. */
  readonly levels: readonly Level[];
  readonly lows: readonly Edge[];
  readonly highs: readonly Edge[];
}

/** Linear in the function's nodes, however large the store is. */
export function coneOf(store: Store, root: Edge): Cone {
  const { nodes, levelOf, tiers } = store;
  const [levels, lows, highs] = [[tiers.length], [FALSE], [FALSE]];
  const copies = new Map<number, Edge>([[0, FALSE]]);
  const copyOf = (edge: Edge): Edge => (copies.get(edge >> 1) as Edge) | (edge & 1);
  for (const path = root > 1 ? [root] : []; path.length > 0; ) {
    const edge = path[path.length - 1];
    const low = nodes[offsetOf(edge) + LOW];
    const high = nodes[offsetOf(edge) + HIGH];
    if (!copies.has(low >> 1)) path.push(low);
    else if (!copies.has(high >> 1)) path.push(high);
    else {
      copies.set(edge >> 1, levels.length << 1);
      levels.push(levelOf[nodes[offsetOf(edge) + VARIABLE]]);
      lows.push(copyOf(low));
      highs.push(copyOf(high));
      path.pop();
    }
  }
  const order = Array.from(store.variableAt.subarray(0, tiers.length));
  return { root: copyOf(root), order, levels, lows, highs };
}
