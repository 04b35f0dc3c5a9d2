import {
  type Budget,
  type Edge,
  HIGH,
  LOW,
  offsetOf,
  REFERENCES,
  type Share,
  type Store,
  VARIABLE,
  type Variable,
} from "@dd/kernel";
import type { Window } from "./window.ts";

/** Variables whose order can be chosen without regard to any others. */
export interface Part {
  /** In their present order. */
  readonly variables: Variable[];
  /** Their nodes that a root or a node above the window points to, and the traffic from there. */
  readonly entries: { readonly edge: Edge; readonly traffic: number }[];
  readonly constraints: Window | undefined;
  /** What their levels cost now. */
  cost: number;
}

/**
 * Splits the levels that may move into parts that no edge joins. For a cost that ignores traffic,
 * it reads those levels only: a node is entered from outside if it has more references than they
 * explain.
 */
export function partsOf(store: Store, window: Window, share: Share, budget: Budget): Part[] {
  const { top, variables } = window;
  const { nodes } = store;
  const arriving = share.perVisit && trafficInto(store, top, share, budget);
  const visits = arriving?.slice();
  const inside = new Map<Edge, number>();
  const leader = Array.from(variables.keys());
  const find = (start: number): number => {
    let at = start;
    for (; leader[at] !== at; at = leader[at]) leader[at] = leader[leader[at]];
    return at;
  };

  const levels = variables.map((variable, number) => {
    const { list, width } = store.tiers[variable];
    const entries: Part["entries"] = [];
    let traffic = 0;
    budget.require(1 + 5 * width);
    for (const edge of list.subarray(0, width)) {
      if (nodes[offsetOf(edge) + REFERENCES] > (inside.get(edge) ?? 0)) {
        entries.push({ edge, traffic: arriving?.[edge >> 1] ?? 0 });
      }
      for (let side = LOW; side <= HIGH; side++) {
        const child = nodes[offsetOf(edge) + side] & ~1;
        const below = store.level(child) - top;
        if (below >= variables.length) continue;
        inside.set(child, (inside.get(child) ?? 0) + 1);
        leader[find(below)] = find(number);
      }
      if (visits) traffic += passOn(store, edge, visits, share);
    }
    const cost =
      width * (share.perNode?.(variable) ?? 0) + traffic * (share.perVisit?.(variable) ?? 0);
    return { variable, entries, cost };
  });

  const parts = new Map<number, Part>();
  const constraints = window.free ? undefined : window;
  for (const [number, { variable, entries, cost }] of levels.entries()) {
    const key = constraints ? 0 : find(number);
    const part = parts.get(key) ?? { variables: [], entries: [], constraints, cost: 0 };
    parts.set(key, part);
    part.variables.push(variable);
    for (const entry of entries) part.entries.push(entry);
    part.cost += cost;
  }
  return [...parts.values()];
}

/** Per node, the traffic that reaches it straight from an output or from a level above `top`. */
function trafficInto(store: Store, top: number, share: Share, budget: Budget): Float64Array {
  budget.require(store.end >> 4);
  const traffic = new Float64Array(store.end);
  for (const edge of store.roots.outputs()) traffic[edge >> 1]++;
  for (let level = 0; level < top; level++) {
    const { list, width } = store.tiers[store.variableAt[level]];
    budget.require(1 + width);
    for (let index = 0; index < width; index++) passOn(store, list[index], traffic, share);
  }
  return traffic;
}

/** Adds a node's traffic to its children's, and returns it. */
function passOn({ nodes }: Store, edge: Edge, traffic: Float64Array, share: Share): number {
  const at = offsetOf(edge);
  const chance = share.probability?.(nodes[at + VARIABLE]) ?? 0.5;
  traffic[nodes[at + LOW] >> 1] += traffic[edge >> 1] * (1 - chance);
  traffic[nodes[at + HIGH] >> 1] += traffic[edge >> 1] * chance;
  return traffic[edge >> 1];
}
