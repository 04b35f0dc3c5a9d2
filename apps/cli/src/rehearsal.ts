import { type Leaf, type SavedDiagram, type Specification, truthOf } from "@dd/kernel";

/** The writers that cannot hold every result. */
export const CHOOSY_WRITERS = ["blif", "aiger", "aiger-ascii", "dddmp", "pla", "cnf"];

/** The results that every diagram of a table must have at its leaves. A circuit has none. */
function certainResults(specification: Specification): readonly Leaf[] {
  if (specification.kind === "circuit") return [];
  if (specification.kind === "diagram") {
    const { boolean, leaves, roots, children } = specification.graph;
    if (boolean) return [];
    const edges = new Set([...roots, ...children.filter((edge) => edge < 2 * leaves.length)]);
    return leaves.filter((_, leaf) => edges.has(2 * leaf));
  }
  const { rows, otherwise } = specification;
  const results = rows.map(({ result }) => result);
  if (otherwise === undefined) return results;
  // Rows may overlap, so this is at least the share of the combinations that they cover.
  const covered = rows.reduce(
    (sum, { conditions }) => sum + 2 ** -conditions.replaceAll("-", "").length,
    0,
  );
  return covered < 0.999 ? [...results, otherwise] : results;
}

/** The result that the fewest formats hold: text, or else a number that is no truth value. */
export function hardestResult(specification: Specification): Leaf | undefined {
  const results = certainResults(specification).filter((leaf) => truthOf(leaf) === undefined);
  return results.find((leaf) => !Number.isFinite(Number(leaf))) ?? results[0];
}

/**
 * A diagram with the specification's ports whose outputs are all one constant. A writer that
 * refuses it would refuse the real diagram too, and says so before the search and not after.
 */
export function standIn(specification: Specification, result: Leaf = false): SavedDiagram {
  const ports = specification.kind === "diagram" ? specification.graph : specification;
  const { inputs } = ports;
  const outputs = "outputs" in ports ? ports.outputs : [ports.output];
  return {
    kind: "diagram",
    name: specification.name,
    family: result === false ? "robdd" : "mtbdd",
    layout: { order: [...inputs.keys()] },
    latches: [],
    graph: {
      inputs,
      outputs,
      roots: new Int32Array(outputs.length),
      leaves: [result],
      boolean: result === false,
      tests: [],
      testOf: Int32Array.of(-1),
      childStart: new Int32Array(2),
      children: new Int32Array(0),
    },
  };
}
