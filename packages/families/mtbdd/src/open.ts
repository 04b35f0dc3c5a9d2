import {
  Budget,
  type BuildOptions,
  type Circuit,
  type Graph,
  isLimitError,
  type Table,
  type Traits,
  type Undo,
} from "@dd/kernel";
import { robdd } from "@dd/robdd";
import { assign } from "./assign.ts";
import { complete, uniformChoices } from "./complete.ts";
import { Mtbdd, type MtbddOptions } from "./mtbdd.ts";
import { PartialDiagram, partialOfTable } from "./partial.ts";
import { separatingInputs } from "./separate.ts";

/** A table whose partial function has more nodes is cut down to the inputs that it needs. */
const MAX_WHOLE = 20_000;

/**
 * A diagram whose outputs complete a partial function. Swaps keep the completion, and this
 * family's searches replace it, so one order has many costs.
 */
export class OpenMtbdd extends Mtbdd {
  override readonly traits: Traits = { canonical: false, pathsAreEvaluations: true };
  readonly partial: PartialDiagram;

  constructor(partial: PartialDiagram, options: MtbddOptions) {
    super(partial.inputs, { layout: partial.layout(), ...options });
    this.partial = partial;
  }

  override snapshot(): Undo {
    const graph = this.graph();
    const { order } = this.layout();
    return () => assign(this, graph, order);
  }
}

/** A table without a default as a partial function, of fewer inputs if it is large. */
function specifyTable(
  table: Table,
  options: BuildOptions,
): { partial: PartialDiagram; whole: boolean } {
  const { budget = new Budget(), reorder } = options;
  const all = [...table.inputs.keys()];
  try {
    const small = new Budget({ nodes: MAX_WHOLE }, budget);
    const partial = partialOfTable(table, all, { layout: options.layout, budget: small });
    partial.budget = budget;
    return { partial, whole: true };
  } catch (error) {
    if (!isLimitError(error) || error.limit !== "nodes") throw error;
  }
  const kept = separatingInputs(table, budget);
  const chosen = { order: [...new Set([...kept, ...all])] };
  const layout = reorder ? chosen : options.layout;
  return { partial: partialOfTable(table, kept, { layout, budget, reorder }), whole: false };
}

/** The diagram of a table without a default, as stored or else with a first completion. */
export function openTable(table: Table, options: BuildOptions, stored?: Graph): Mtbdd {
  const { budget } = options;
  const { partial, whole } = specifyTable(table, options);
  const layout = partial.layout();
  const total = whole && !partial.graph().leaves.includes(0);
  const diagram = total
    ? new Mtbdd(table.inputs, { layout, budget })
    : new OpenMtbdd(partial, { budget });
  const choices = uniformChoices(table.inputs.length, true, true);
  assign(diagram, stored ?? complete(partial, choices).graph, layout.order);
  return diagram;
}

/** It starts as the circuit's own functions, so a search never ends worse than without freedom. */
export function openCircuit(
  circuit: Circuit,
  dontCares: Int32Array,
  options: BuildOptions,
): OpenMtbdd {
  const count = circuit.outputs.length;
  const roots = Int32Array.from([...circuit.roots, ...dontCares]);
  const names = Array.from(roots, (_, index) => String(index));
  const bdd = robdd.build({ ...circuit, roots, outputs: names, latches: [] }, options);
  const graph = bdd.graph();
  const layout = bdd.layout();
  const { budget } = options;

  const both = new Mtbdd(circuit.inputs, { layout, budget });
  assign(both, graph, layout.order);
  circuit.outputs.forEach((_, output) => {
    both.scope(() => {
      const [on, free] = [output, count + output].map((index) => both.output(names[index]));
      both.setOutput(
        names[output],
        on.apply(free, (value, isFree) => (isFree ? 0 : value ? 2 : 1)),
      );
    });
  });
  const own = (all: Graph): Graph => ({
    ...all,
    outputs: circuit.outputs,
    roots: all.roots.slice(0, count),
  });
  const coded = own(both.graph());
  const partial = new PartialDiagram(circuit.inputs, [false, true], { layout, budget });
  // The truth values are those of the outputs that were only operands, which nothing reaches now.
  assign(partial, { ...coded, leaves: coded.leaves.map(Number) }, layout.order);

  const diagram = new OpenMtbdd(partial, { budget, boolean: true });
  assign(diagram, own(graph), layout.order);
  return diagram;
}
