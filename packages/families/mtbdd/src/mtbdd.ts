import {
  type DiagramOptions,
  type Edge,
  FALSE,
  type Graph,
  graphOf,
  type Leaf,
  LOW,
  offsetOf,
  StoreDiagram,
  TRUE,
  type Traits,
  UsageError,
} from "@dd/kernel";
import { MtbddFunction } from "./function.ts";

export interface MtbddOptions extends DiagramOptions {
  /** Hold truth values only. Edges can then be complemented, and the nodes are the ROBDD's. */
  readonly boolean?: boolean;
}

/**
 * Functions from Boolean inputs to strings, numbers, truth values or null, in one shared
 * multi-terminal diagram (Fujita, McGeer and Yang 1997).
 */
export class Mtbdd extends StoreDiagram {
  readonly family: string = "mtbdd";
  readonly traits: Traits = { canonical: true, pathsAreEvaluations: true };
  private readonly boolean: boolean;
  /** The value of each of the store's leaves. */
  private readonly values: Leaf[] = [];
  private readonly indices = new Map<Leaf, number>();

  constructor(inputs: readonly string[], options: MtbddOptions = {}) {
    super(inputs, options);
    this.boolean = options.boolean ?? false;
  }

  constant(value: Leaf): MtbddFunction {
    return new MtbddFunction(this, this.leafOf(value));
  }

  /** The function that is `true` or `false` as the named input is. */
  input(name: string): MtbddFunction {
    const { store } = this;
    const input = this.variableOf(name);
    // Behind a linear filter, an input is the XOR of several variables.
    const parity = (): Edge => {
      const variables = store.filter.variablesOf(input);
      let [even, odd] = [this.leafOf(false), this.leafOf(true)];
      for (const variable of variables.sort((a, b) => store.levelOf[b] - store.levelOf[a])) {
        [even, odd] = [store.node(variable, even, odd), store.node(variable, odd, even)];
      }
      return even;
    };
    return new MtbddFunction(this, this.operate(parity));
  }

  /** The function of a named output, such as a table's result column. */
  output(name: string): MtbddFunction {
    const { roots } = this.store;
    const slot = roots.named.get(name);
    if (slot === undefined) throw new UsageError(`there is no output named "${name}"`);
    return new MtbddFunction(this, roots.edges[slot]);
  }

  /** The edge to a value's leaf, valid until the next operation. */
  leafOf(value: Leaf): Edge {
    const { store, values, indices } = this;
    if (this.boolean) {
      if (typeof value === "boolean") return value ? TRUE : FALSE;
      throw new UsageError("this diagram holds only true and false");
    }
    let index = indices.get(value);
    if (index === undefined) {
      if (value !== null && !["string", "number", "boolean"].includes(typeof value)) {
        throw new UsageError(
          `a leaf is a string, a number, a boolean or null, not ${typeof value}`,
        );
      }
      index = values.push(value) - 1;
      indices.set(value, index);
    }
    while (store.leaves.length <= index) store.addLeaf();
    return store.leaves[index];
  }

  /** The value at an edge to a leaf. */
  valueAt(leaf: Edge): Leaf {
    if (this.boolean) return leaf === TRUE;
    return this.values[this.store.nodes[offsetOf(leaf) + LOW]];
  }

  /** Its leaves are only those that an output reaches. */
  override graph(): Graph {
    if (this.boolean) return super.graph();
    const values = this.store.leaves.map((_, index) => this.values[index] ?? null);
    return withoutIdleLeaves(graphOf(this.store, this.inputs, values));
  }
}

function withoutIdleLeaves(graph: Graph): Graph {
  const count = graph.leaves.length;
  const reached = new Uint8Array(graph.testOf.length);
  for (const edge of graph.children) reached[edge >> 1] = 1;
  for (const edge of graph.roots) reached[edge >> 1] = 1;
  const leaves = graph.leaves.filter((_, leaf) => reached[leaf]);
  const idle = count - leaves.length;
  if (idle === 0 || leaves.length === 0) return graph;
  let next = 0;
  const places = graph.leaves.map((_, leaf) => (reached[leaf] ? next++ : -1));
  const moved = (edge: Edge): Edge => (edge >> 1 < count ? 2 * places[edge >> 1] : edge - 2 * idle);
  return {
    ...graph,
    leaves,
    roots: graph.roots.map(moved),
    children: graph.children.map(moved),
    testOf: graph.testOf.slice(idle),
    childStart: graph.childStart.slice(idle),
  };
}
