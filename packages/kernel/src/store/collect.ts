import type { Undo } from "../contracts/diagram.ts";
import { UsageError } from "../errors.ts";
import { HIGH, LOW, NODE_SIZE, offsetOf, REFERENCES, VARIABLE, withRoom } from "./node.ts";
import type { Store } from "./store.ts";

/** Makes sizes, lists and reference counts exact. It costs nothing if they already are. */
export function settle(store: Store): void {
  if (store.counted !== store.roots.version) collect(store);
}

/**
 * Drops the nodes that no root reaches, and renumbers the rest level by level from the bottom, so
 * that a level lies in one piece of memory and children come before parents. Edges held anywhere
 * but in the root table become invalid. Linear in the nodes.
 */
export function collect(store: Store): void {
  store.dropIndex();
  markLive(store);
  const end = assignPlaces(store);
  moveNodes(store, end);
  store.end = end;
  store.size = end - store.leaves.length;
  store.free = 0;
  store.scattered = 0;
  relist(store);
}

/** Sets the reference field of each live node to 1 and of each dead one to 0, and counts widths. */
function markLive(store: Store): void {
  const { nodes, tiers } = store;
  for (let at = 0; at < store.end * NODE_SIZE; at += NODE_SIZE) nodes[at + REFERENCES] = 0;
  for (const leaf of store.leaves) nodes[offsetOf(leaf) + REFERENCES] = 1;
  for (const tier of tiers) tier.width = 0;
  const pending = new Int32Array(tiers.length + 2);
  for (const root of store.roots.all()) {
    pending[0] = root;
    for (let count = 1; count > 0; ) {
      let at = offsetOf(pending[--count]);
      while (nodes[at + REFERENCES] === 0) {
        nodes[at + REFERENCES] = 1;
        tiers[nodes[at + VARIABLE]].width++;
        pending[count++] = nodes[at + HIGH];
        at = offsetOf(nodes[at + LOW]);
      }
    }
  }
}

/** Replaces each live node's mark with its new edge. Returns the new end. */
function assignPlaces(store: Store): number {
  const { nodes, tiers } = store;
  const next = new Int32Array(tiers.length + 1);
  let end = store.leaves.length;
  for (let level = tiers.length - 1; level >= 0; level--) {
    next[store.variableAt[level]] = end;
    end += tiers[store.variableAt[level]].width;
  }
  for (let at = 0; at < store.end * NODE_SIZE; at += NODE_SIZE) {
    if (nodes[at + REFERENCES] !== 0) nodes[at + REFERENCES] = next[nodes[at + VARIABLE]]++ << 1;
  }
  store.leaves.forEach((leaf, index) => {
    nodes[offsetOf(leaf) + REFERENCES] = index << 1;
  });
  return end;
}

/** Copies the children aside under their new numbers, and writes them back in their new places. */
function moveNodes(store: Store, end: number): void {
  const { nodes, tiers, roots, leaves } = store;
  const moved = (edge: number): number => nodes[offsetOf(edge) + REFERENCES] | (edge & 1);
  const children = new Int32Array(2 * end);
  for (let at = 0; at < store.end * NODE_SIZE; at += NODE_SIZE) {
    const edge = nodes[at + REFERENCES];
    if (edge < 2 * leaves.length) continue;
    children[edge] = moved(nodes[at + LOW]);
    children[edge + 1] = moved(nodes[at + HIGH]);
  }
  for (let slot = 0; slot < roots.length; slot++) {
    if (roots.edges[slot] >= 0) roots.edges[slot] = moved(roots.edges[slot]);
  }
  for (let index = 0; index < leaves.length; index++) {
    leaves[index] = index << 1;
    nodes.set([index, 0, tiers.length, 0], index * NODE_SIZE);
  }
  let edge = 2 * leaves.length;
  for (let level = tiers.length - 1; level >= 0; level--) {
    const variable = store.variableAt[level];
    for (const last = edge + 2 * tiers[variable].width; edge < last; edge += 2) {
      const at = offsetOf(edge);
      nodes[at + LOW] = children[edge];
      nodes[at + HIGH] = children[edge + 1];
      nodes[at + VARIABLE] = variable;
      nodes[at + REFERENCES] = 0;
      nodes[offsetOf(children[edge]) + REFERENCES]++;
      nodes[offsetOf(children[edge + 1]) + REFERENCES]++;
    }
  }
  for (const root of roots.all()) nodes[offsetOf(root) + REFERENCES]++;
}

/** Rebuilds the lists from exact widths and reference counts. */
function relist(store: Store): void {
  const { nodes, tiers } = store;
  for (const tier of tiers) {
    tier.list = withRoom(tier.list, tier.width);
    tier.width = 0;
  }
  for (let edge = 2; edge < 2 * store.end; edge += 2) {
    const at = offsetOf(edge);
    if (nodes[at + REFERENCES] === 0 || nodes[at + VARIABLE] === tiers.length) continue;
    const tier = tiers[nodes[at + VARIABLE]];
    tier.list[tier.width++] = edge;
  }
  store.counted = store.roots.version;
}

/** Copies the whole store. The result puts it back, as long as the roots are the same functions. */
export function snapshot(store: Store): Undo {
  settle(store);
  const { end, size, free, scattered, roots } = store;
  const { version } = roots;
  const nodes = store.nodes.slice(0, end * NODE_SIZE);
  const edges = roots.edges.slice(0, roots.length);
  const order = store.variableAt.slice(0, store.tiers.length);
  const widths = store.tiers.map((tier) => tier.width);
  const types = store.tiers.map((tier) => tier.type);
  const leaves = [...store.leaves];
  const filter = store.filter.copy();
  return () => {
    if (roots.version !== version || store.tiers.length !== order.length) {
      throw new UsageError("a snapshot cannot be restored after handles or inputs have changed");
    }
    if (!(filter.identity && store.filter.identity)) store.interaction = undefined;
    store.dropIndex();
    store.nodes.set(nodes);
    store.end = end;
    store.size = size;
    store.free = free;
    store.scattered = scattered;
    store.filter = filter.copy();
    store.leaves.splice(0, store.leaves.length, ...leaves);
    roots.edges.set(edges);
    store.variableAt.set(order);
    order.forEach((variable, level) => {
      store.levelOf[variable] = level;
      store.tiers[variable].width = widths[variable];
      store.tiers[variable].type = types[variable];
    });
    relist(store);
  };
}
