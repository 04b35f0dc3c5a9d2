import type { Budget } from "@dd/kernel";

/** Lists of integers in one array: list i is `items[start[i]]` up to, but without, `start[i + 1]`. */
export interface Lists {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Vertices, and nets that each want their vertices close together. */
export class Hypergraph {
  readonly vertices: number;
  readonly nets: number;
  /** Per net, its vertices. */
  readonly pins: Lists;
  /** Per vertex, its nets. */
  readonly incidence: Lists;
  readonly budget: Budget;

  constructor(vertices: number, pins: Lists, budget: Budget) {
    this.vertices = vertices;
    this.nets = pins.start.length - 1;
    this.pins = pins;
    this.budget = budget;
    const start = new Int32Array(vertices + 1);
    for (const vertex of pins.items) start[vertex]++;
    for (let vertex = 1; vertex <= vertices; vertex++) start[vertex] += start[vertex - 1];
    const items = new Int32Array(pins.items.length);
    for (let net = this.nets - 1; net >= 0; net--) {
      for (let at = pins.start[net]; at < pins.start[net + 1]; at++) {
        items[--start[pins.items[at]]] = net;
      }
    }
    this.incidence = { start, items };
  }

  pinsOf(net: number): Int32Array {
    return this.pins.items.subarray(this.pins.start[net], this.pins.start[net + 1]);
  }

  netsOf(vertex: number): Int32Array {
    const { start, items } = this.incidence;
    return items.subarray(start[vertex], start[vertex + 1]);
  }

  /** Per net, the first and the last position of its vertices, and per vertex its position. */
  extents(order: readonly number[]) {
    const { start, items } = this.pins;
    this.budget.require(order.length + (items.length >> 2));
    const position = new Int32Array(this.vertices);
    for (let at = 0; at < order.length; at++) position[order[at]] = at;
    const first = new Int32Array(this.nets).fill(order.length);
    const last = new Int32Array(this.nets);
    for (let net = 0; net < this.nets; net++) {
      for (let at = start[net]; at < start[net + 1]; at++) {
        first[net] = Math.min(first[net], position[items[at]]);
        last[net] = Math.max(last[net], position[items[at]]);
      }
    }
    return { position, first, last };
  }

  /** The sum of the nets' lengths. */
  span(order: readonly number[]): number {
    const { first, last } = this.extents(order);
    return last.reduce((sum, end, net) => sum + end - first[net], 0);
  }
}

export function packed(lists: readonly (readonly number[])[]): Lists {
  const start = new Int32Array(lists.length + 1);
  for (const [index, { length }] of lists.entries()) start[index + 1] = start[index] + length;
  return { start, items: Int32Array.from(lists.flat()) };
}
