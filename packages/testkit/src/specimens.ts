import { adder, CircuitBuilder, randomCircuit } from "@dd/circuit";
import { type Circuit, FALSE, type Random, type Settings, TRUE, UsageError } from "@dd/kernel";

/** What both suites take. */
export interface CheckOptions {
  /** The default is 1. */
  readonly seed?: number;
  /** How many random circuits to try. The default is 20. */
  readonly rounds?: number;
  /** Circuits to try in place of the random ones, whose inputs are `x0` to `x3` and a few more. */
  readonly circuits?: readonly Circuit[];
  /** Passed to each build. */
  readonly settings?: Settings;
}

export interface Specimen {
  readonly circuit: Circuit;
  /** How to make the circuit again. */
  readonly text: string;
}

/** The circuits for the random walks. */
export function specimensOf(options: CheckOptions, random: Random): Specimen[] {
  const { circuits, rounds = 20 } = options;
  if (!((circuits?.length ?? rounds) >= 1)) throw new UsageError("there is no circuit to check");
  if (circuits)
    return circuits.map((circuit) => ({ circuit, text: `the circuit ${circuit.name}` }));
  const drawn = Array.from({ length: rounds }, (_, round): Specimen => {
    const shape = { inputs: 4 + (round % 5), outputs: 1 + (round % 4), seed: random.below(1e6) };
    return { circuit: randomCircuit(shape), text: `randomCircuit(${JSON.stringify(shape)})` };
  });
  return [...drawn, awkward()];
}

/** Circuits at the edges of the contract, which only a family's suite needs. */
export function degenerateSpecimens(): Specimen[] {
  return [
    { circuit: ofTruthTables(0, [0, 1]), text: "two constants and no input" },
    { circuit: ofTruthTables(1, [0, 1, 2, 3]), text: "the four functions of one input" },
    { circuit: ofTruthTables(2, []), text: "two inputs and no output" },
    { circuit: adder(3), text: "adder(3)" },
  ];
}

/** One output per table, in which bit k is the value where the inputs spell k, `x0` lowest. */
export function ofTruthTables(count: number, tables: readonly number[]): Circuit {
  const builder = new CircuitBuilder("tables");
  const inputs = Array.from({ length: count }, (_, index) => builder.input(`x${index}`));
  const minterms = Array.from({ length: 2 ** count }, (_, row) =>
    builder.and(inputs.map((input, index) => input ^ (~(row >> index) & 1))),
  );
  for (const table of tables) {
    builder.output(`f${table}`, builder.or(minterms.filter((_, row) => (table >> row) & 1)));
  }
  return builder.finish();
}

function awkward(): Specimen {
  const builder = new CircuitBuilder("awkward");
  const [a, b, c, d, e, f] = Array.from({ length: 7 }, (_, index) => builder.input(`x${index}`));
  const inner = builder.mux(b, c, d);
  const outer = builder.and([a, inner]);
  const roots = [FALSE, TRUE, c, outer, outer, outer ^ 1, inner, builder.xor([e, f])];
  for (const [index, root] of roots.entries()) builder.output(`f${index}`, root);
  const text = "constant, repeated, nested and unrelated outputs, with an unused input";
  return { circuit: builder.finish(), text };
}

/** A random order of a circuit's inputs. */
export function randomOrder(circuit: Circuit, random: Random): number[] {
  return random.shuffle(circuit.inputs.map((_, variable) => variable));
}
