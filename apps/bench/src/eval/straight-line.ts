import { AND_GATE, type Circuit } from "@dd/kernel";

/** A statement per gate, and an expression per output, in what C and JavaScript have in common. */
function bodyOf(circuit: Circuit, declare: string, input: (at: number) => string) {
  const { inputs, gates, fanins, faninStart, roots } = circuit;
  const bitOf = (literal: number): string =>
    literal & 1 ? `(s${literal >> 1} ^ 1)` : `s${literal >> 1}`;
  const operations = Array.from(gates, (kind, gate) =>
    Array.from(fanins.subarray(faninStart[gate], faninStart[gate + 1]), bitOf).join(
      kind === AND_GATE ? " & " : " ^ ",
    ),
  );
  const signals = ["0", ...inputs.map((_, at) => input(at)), ...operations];
  const statements = signals.map((value, signal) => `  ${declare} s${signal} = ${value};\n`);
  return { statements: statements.join(""), values: Array.from(roots, bitOf) };
}

/** The netlist gate by gate, with the signature of `writeJavaScript`'s function. */
export function netlistJavaScript(circuit: Circuit): string {
  const input = (at: number): string => `+input[${JSON.stringify(circuit.inputs[at])}]`;
  const { statements, values } = bodyOf(circuit, "const", input);
  const fields = values.map(
    (value, at) => `${JSON.stringify(circuit.outputs[at])}: ${value} === 1`,
  );
  return `export default function evaluate(input) {\n${statements}  return { ${fields.join(", ")} };\n}\n`;
}

/** The netlist gate by gate, with the signature of `writeC`'s function. */
export function netlistC(circuit: Circuit): string {
  const { statements, values } = bodyOf(circuit, "const unsigned", (at) => `input[${at}]`);
  const stores = values.map((value, at) => `  output[${at}] = ${value};\n`).join("");
  const signature = `void ${circuit.name}_evaluate(const bool *input, bool *output)`;
  return `#include <stdbool.h>\n${signature} {\n${statements}${stores}}\n`;
}
