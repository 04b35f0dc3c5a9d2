import { type Circuit, evaluateGraph, type Graph } from "@dd/kernel";
import { robdd } from "@dd/robdd";

/** One string of bits per output. Row k is the value where the inputs spell k, the first lowest. */
export function tablesOf(source: Graph | Circuit): string[] {
  const graph = "kind" in source ? robdd.build(source).graph() : source;
  const rows = Array.from({ length: 2 ** graph.inputs.length }, (_, row) =>
    evaluateGraph(
      graph,
      graph.inputs.map((_, input) => (row >> input) & 1),
    ),
  );
  return graph.outputs.map((_, output) => rows.map((row) => Number(row[output])).join(""));
}

/** The nodes of a diagram, counted from truth tables by the papers' definitions of the six types. */
export function nodesOf(
  tables: string[],
  order: readonly number[],
  types: readonly string[],
): number {
  let cut = tables.map((table) => Array.from(table, Number));
  let nodes = 0;
  order.forEach((x, level) => {
    const y = types[x].startsWith("b") ? order[level + 1] : undefined;
    const distinct = new Map(cut.map((f) => [f.map((bit) => bit ^ f[0]).join(""), f]));
    cut = [...distinct.values()].flatMap((f) => {
      const put = (value: (row: number) => number): number[] =>
        f.map((_, row) => f[(row & ~(1 << x)) | (value(row) << x)]);
      const one = put((row) => (y === undefined ? 1 : (row >> y) & 1));
      const zero = put((row) => (y === undefined ? 0 : (~row >> y) & 1));
      const difference = one.map((bit, row) => bit ^ zero[row]);
      if (!difference.includes(1)) return [f];
      nodes++;
      if (types[x].endsWith("S")) return [zero, one];
      return [types[x].endsWith("pD") ? zero : one, difference];
    });
  });
  return nodes;
}

export function permutations(count: number): number[][] {
  if (count === 0) return [[]];
  return permutations(count - 1).flatMap((rest) =>
    Array.from({ length: count }, (_, at) => rest.toSpliced(at, 0, count - 1)),
  );
}

export function typeLists<T>(types: readonly T[], count: number): T[][] {
  if (count === 0) return [[]];
  return typeLists(types, count - 1).flatMap((rest) => types.map((type) => [...rest, type]));
}

/** The fewest nodes over all orders and type lists. */
export function fewestNodes(circuit: Circuit, types: readonly string[]): number {
  const tables = tablesOf(circuit);
  const lists = typeLists(types, circuit.inputs.length);
  return permutations(circuit.inputs.length)
    .flatMap((order) => lists.map((list) => nodesOf(tables, order, list)))
    .reduce((least, nodes) => Math.min(least, nodes));
}

/** The function of `a`, `b` and `c` with a truth table, as an expression. */
export function expressionOf(table: number): string {
  const minterm = (row: number): string =>
    ["a", "b", "c"].map((name, at) => ((row >> at) & 1 ? name : `!${name}`)).join(" & ");
  const rows = [0, 1, 2, 3, 4, 5, 6, 7].filter((row) => (table >> row) & 1);
  return rows.map(minterm).join(" | ") || "a & !a";
}
