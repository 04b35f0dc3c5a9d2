import { type Edge, type Graph, type Test, UsageError, type Variable } from "@dd/kernel";
import { MAX_WORDS } from "./goal.ts";

/**
 * The multi-valued graph of a binary one, which has one test per level. A group's nodes stand for
 * the binary nodes at which paths enter it, or in the quasi-reduced form for all that are left when
 * paths reach it. Each is expanded over the group's levels. Linear in the words.
 */
export function widen(binary: Graph, partition: readonly number[], quasiReduced: boolean): Graph {
  const { testOf, childStart, children, leaves } = binary;
  const levels = binary.inputs.length;
  const levelOf = (edge: Edge): number => (testOf[edge >> 1] < 0 ? levels : testOf[edge >> 1]);
  const groupAt = [
    ...partition.flatMap((size, group) => new Array<number>(size).fill(group)),
    partition.length,
  ];

  // Per group, the place of each binary node among its members, and last the leaves.
  const members = [...partition, 0].map(() => new Map<number, number>());
  const groupOf = (edge: Edge, after: number): number =>
    quasiReduced ? after + 1 : groupAt[levelOf(edge)];
  const enter = (edge: Edge, after: number): void => {
    const places = members[groupOf(edge, after)];
    if (!places.has(edge >> 1)) places.set(edge >> 1, places.size);
  };
  for (const root of binary.roots) enter(root, -1);
  const tests: Test[] = [];
  const exits = partition.map((size, group) => {
    const top = group === 0 ? 0 : tests[group - 1].level + partition[group - 1];
    const selectors = binary.tests
      .slice(top, top + size)
      .map((test) => test.selectors[0] as Variable[]);
    tests.push({ kind: "branch", level: top, selectors });
    if (members[group].size * 2 ** size > MAX_WORDS) {
      throw new UsageError(`groups of ${size} inputs would take more than ${MAX_WORDS} words`);
    }
    const edges = new Int32Array(members[group].size << size);
    const expand = (edge: Edge, level: number, first: number): void => {
      const count = 1 << (top + size - level);
      if (levelOf(edge) >= top + size) {
        edges.fill(edge, first, first + count);
        enter(edge, group);
        return;
      }
      for (const side of [0, 1]) {
        const child =
          levelOf(edge) === level ? children[childStart[edge >> 1] + side] ^ (edge & 1) : edge;
        expand(child, level + 1, first + (side * count) / 2);
      }
    };
    for (const [node, place] of members[group]) expand(2 * node, top, place << size);
    return edges;
  });

  const firsts = new Int32Array(partition.length);
  let count = leaves.length;
  for (let group = partition.length - 1; group >= 0; group--) {
    firsts[group] = count;
    count += members[group].size;
  }
  const widened = (edge: Edge, after: number): Edge => {
    const group = groupOf(edge, after);
    if (group === partition.length) return edge;
    return 2 * (firsts[group] + (members[group].get(edge >> 1) as number)) + (edge & 1);
  };
  const wide = {
    testOf: new Int32Array(count).fill(-1),
    childStart: new Int32Array(count + 1),
    children: new Int32Array(exits.reduce((sum, edges) => sum + edges.length, 0)),
  };
  for (let group = partition.length - 1, node = leaves.length; group >= 0; group--) {
    wide.children.set(
      exits[group].map((edge) => widened(edge, group)),
      wide.childStart[node],
    );
    for (const end = node + members[group].size; node < end; node++) {
      wide.testOf[node] = group;
      wide.childStart[node + 1] = wide.childStart[node] + (1 << partition[group]);
    }
  }
  return { ...binary, ...wide, tests, roots: binary.roots.map((root) => widened(root, -1)) };
}

/** The binary graph, not reduced, that has a tree for each node of a multi-valued one. */
export function narrow(wide: Graph, order: readonly Variable[]): Graph {
  const leaves = wide.leaves.length;
  const testOf = wide.leaves.map(() => -1);
  const children: Edge[] = [];
  const tops = Int32Array.from(wide.testOf, (_, node) => 2 * node);
  const narrowed = (edge: Edge): Edge => tops[edge >> 1] ^ (edge & 1);
  for (let node = leaves; node < wide.testOf.length; node++) {
    const { kind, selectors } = wide.tests[wide.testOf[node]];
    if (kind !== "branch" || selectors.some((inputs) => inputs.length !== 1)) {
      throw new UsageError("the nodes of an MDD test plain inputs");
    }
    let edges = wide.children.slice(wide.childStart[node], wide.childStart[node + 1]).map(narrowed);
    for (const [variable] of selectors.toReversed()) {
      const pairs = edges;
      edges = pairs.slice(pairs.length / 2).map((_, at) => {
        if (pairs[2 * at] === pairs[2 * at + 1]) return pairs[2 * at];
        children.push(pairs[2 * at], pairs[2 * at + 1]);
        return 2 * testOf.push(variable) - 2;
      });
    }
    tops[node] = edges[0];
  }
  const levels = new Int32Array(order.length);
  const tests = order.map((variable, level): Test => {
    levels[variable] = level;
    return { kind: "branch", level, selectors: [[variable]] };
  });
  return {
    ...wide,
    tests,
    roots: wide.roots.map(narrowed),
    testOf: Int32Array.from(testOf, (variable) => (variable < 0 ? -1 : levels[variable])),
    childStart: Int32Array.from(
      { length: testOf.length + 1 },
      (_, node) => 2 * Math.max(0, node - leaves),
    ),
    children: Int32Array.from(children),
  };
}
