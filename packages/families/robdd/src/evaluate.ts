import {
  type Edge,
  HIGH,
  LOW,
  offsetOf,
  type Store,
  TRUE,
  VARIABLE,
  type Variable,
} from "@dd/kernel";
import { coneOf } from "./cone.ts";

/** A function's value. It follows one path while it meets Shannon nodes, and reads only its inputs. */
export function evaluate(store: Store, root: Edge, read: (input: Variable) => number): boolean {
  const { nodes, tiers, filter } = store;
  const select = (variable: Variable): number =>
    filter.inputsOf(variable).reduce((sum: number, input) => sum ^ read(input), 0);
  let edge = root;
  while (edge > TRUE) {
    const variable = nodes[offsetOf(edge) + VARIABLE];
    if (tiers[variable].type.kind !== "branch") return evaluateAll(store, edge, select);
    edge = nodes[offsetOf(edge) + (select(variable) ? HIGH : LOW)] ^ (edge & 1);
  }
  return edge === TRUE;
}

function evaluateAll(store: Store, edge: Edge, select: (variable: Variable) => number): boolean {
  const { root, order, levels, lows, highs } = coneOf(store, edge);
  const values = new Uint8Array(levels.length);
  const valueAt = (child: Edge): number => values[child >> 1] ^ (child & 1);
  for (let node = 1; node < levels.length; node++) {
    const variable = order[levels[node]];
    const { kind } = store.tiers[variable].type;
    const active = select(variable) === (kind === "negative-davio" ? 0 : 1);
    const low = valueAt(lows[node]);
    values[node] = active ? valueAt(highs[node]) ^ (kind === "branch" ? 0 : low) : low;
  }
  return valueAt(root) === 1;
}
