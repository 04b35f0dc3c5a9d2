import type { Edge, Graph, Test } from "@dd/kernel";
import type { XorStore } from "./store/store.ts";
import { postorder } from "./store/traverse.ts";

/** The thesis charges this for a node, and `OPERAND_BYTES` more per operand of a meta-XOR node. */
const NODE_BYTES = 36;
const OPERAND_BYTES = 4;

/**
 * The operands of the meta-XOR node that a tree of XOR nodes flattens to: the branch nodes that it
 * reaches along an odd number of paths, top first. Equal operands have cancelled.
 */
function flatOperands(store: XorStore, root: Edge): Edge[] {
  const odd = new Set([root]);
  for (const edge of postorder(store, [root], (node) => store.isXor(node)).reverse()) {
    if (!odd.delete(edge)) continue;
    for (const operand of [store.low(edge), store.high(edge)]) {
      if (!odd.delete(operand)) odd.add(operand);
    }
  }
  return [...odd].sort((a, b) => store.level(a) - store.level(b) || a - b);
}

/** The nodes beneath the roots with their children, each after those children. */
function shapeOf(store: XorStore, roots: readonly Edge[], meta: boolean): [Edge, Edge[]][] {
  const needed = new Set(meta ? roots.map((root) => root & ~1) : []);
  const shape: [Edge, Edge[]][] = [];
  for (const edge of postorder(store, roots).reverse()) {
    if (meta && !needed.has(edge)) continue;
    const flat = meta && store.isXor(edge);
    const children = flat ? flatOperands(store, edge) : [store.low(edge), store.high(edge)];
    if (meta) for (const child of children) needed.add(child & ~1);
    shape.push([edge, children]);
  }
  return shape.reverse();
}

/** Each level has two tests: one for its branch nodes, and one for its XOR nodes. */
export function graphOf(
  store: XorStore,
  inputs: readonly string[],
  outputs: ReadonlyMap<string, Edge>,
  meta: boolean,
): Graph {
  const roots = [...outputs.values()];
  const shape = shapeOf(store, roots, meta);
  const places = new Int32Array(shape.reduce((most, [edge]) => Math.max(most, edge >> 1), 0) + 1);
  const placed = (edge: Edge): Edge => places[edge >> 1] | (edge & 1);
  const testOf = new Int32Array(shape.length + 1).fill(-1);
  const childStart = new Int32Array(shape.length + 2);
  const children: Edge[] = [];
  for (const [index, [edge, below]] of shape.entries()) {
    places[edge >> 1] = 2 * index + 2;
    testOf[index + 1] = 2 * store.level(edge) + Number(store.isXor(edge));
    for (const child of below) children.push(placed(child));
    childStart[index + 2] = children.length;
  }
  return {
    inputs: [...inputs],
    outputs: [...outputs.keys()],
    roots: Int32Array.from(roots, placed),
    leaves: [false],
    boolean: true,
    tests: inputs.flatMap((_, level): Test[] => [
      { kind: "branch", level, selectors: [[store.variableAt[level]]] },
      { kind: "xor", level, selectors: [] },
    ]),
    testOf,
    childStart,
    children: Int32Array.from(children),
  };
}

export interface Census {
  /** Per level, where an XOR of k operands counts as k − 1 nodes. */
  readonly widths: Int32Array;
  readonly size: number;
  readonly branchNodes: number;
  readonly xorNodes: number;
  /** As Sack (2001) counts them, with the leaf. */
  readonly bytes: number;
}

export function censusOf(store: XorStore, roots: readonly Edge[], meta: boolean): Census {
  const widths = new Int32Array(store.lists.length);
  const shape = shapeOf(store, roots, meta);
  let xorNodes = 0;
  let operands = 0;
  for (const [edge, children] of shape) {
    widths[store.level(edge)] += children.length - 1;
    if (!store.isXor(edge)) continue;
    xorNodes++;
    operands += children.length;
  }
  const branchNodes = shape.length - xorNodes;
  const bytes = NODE_BYTES * (shape.length + 1) + (meta ? OPERAND_BYTES * operands : 0);
  return { widths, size: branchNodes + operands - xorNodes, branchNodes, xorNodes, bytes };
}
