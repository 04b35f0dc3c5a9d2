import { loadPlugins } from "@dd/cli";
import { writeC, writeJavaScript } from "@dd/emit";
import type { Circuit } from "@dd/kernel";
import { optimize } from "@dd/optimize";
import { netlistC, netlistJavaScript } from "./straight-line.ts";

const DIAGRAMS = {
  "robdd, least size": { family: "robdd", cost: "size" },
  "robdd, least apl": { family: "robdd", cost: "apl" },
  "mdd, least apl": { family: "mdd", cost: "apl" },
};

/** One way to compute a circuit's outputs, in both languages. */
export interface Evaluator {
  readonly form: string;
  /** Gates, or nodes. */
  readonly size: number;
  /** Gates, or the nodes visited on average. */
  readonly steps: number;
  readonly javascript: string;
  readonly c: string;
}

/** The circuit under names that need no quoting, which the harnesses rely on. */
export function anonymous(circuit: Circuit): Circuit {
  const inputs = circuit.inputs.map((_, at) => `i${at}`);
  const outputs = circuit.outputs.map((_, at) => `o${at}`);
  return { ...circuit, name: "subject", inputs, outputs, latches: [] };
}

/** The netlist itself, then three diagrams, each the best found in so many seconds. */
export async function* evaluatorsOf(circuit: Circuit, seconds: number): AsyncGenerator<Evaluator> {
  const gates = circuit.gates.length;
  const code = { javascript: netlistJavaScript(circuit), c: netlistC(circuit) };
  yield { form: "netlist", size: gates, steps: gates, ...code };
  const plugins = await loadPlugins();
  for (const [form, goal] of Object.entries(DIAGRAMS)) {
    const { report, saved } = optimize(circuit, { plugins, seconds, ...goal });
    const priced =
      goal.cost === "apl"
        ? report
        : optimize(saved, { plugins, cost: "apl", method: "none" }).report;
    const figures = { size: report.after.nodes, steps: Number(priced.after.cost) };
    yield { form, ...figures, javascript: writeJavaScript(saved), c: writeC(saved) };
  }
}
