import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { simulate } from "@dd/circuit";
import { type Circuit, createRandom } from "@dd/kernel";
import { complaintOf, runChild } from "../child.ts";
import { saveFile } from "../files.ts";
import { median } from "../statistics.ts";
import { harnessC, ROUNDS, type Timing, VECTORS } from "./harness.ts";

const LANES = 32;
const TIMEOUT = 300;

export interface StopwatchOptions {
  readonly folder: string;
  readonly seconds: number;
  readonly seed: number;
  readonly cc: string;
  readonly signal: AbortSignal;
}

/** The median nanoseconds per call, and whether every output was the circuit's. Or why there is none. */
export type Reading = { readonly nanoseconds: number; readonly agrees: boolean } | string;

/** Seeded input vectors, a byte a value, and the outputs that simulation gives for them. */
function workloadOf(circuit: Circuit, seed: number) {
  const random = createRandom(seed);
  const width = circuit.inputs.length;
  const vectors = new Uint8Array(VECTORS * width);
  let expected = "";
  for (let first = 0; first < VECTORS; first += LANES) {
    const words = Int32Array.from(circuit.inputs, () => random.bits());
    const values = simulate(circuit, words);
    for (let lane = 0; lane < LANES; lane++) {
      const bitsOf = (all: Int32Array): Int32Array => all.map((word) => (word >>> lane) & 1);
      vectors.set(bitsOf(words), (first + lane) * width);
      expected += bitsOf(values).join("");
    }
  }
  return { vectors, expected };
}

/** Times source code that claims to compute the circuit, in either language, on the same vectors. */
export function stopwatchFor(circuit: Circuit, options: StopwatchOptions) {
  const { folder, seconds, seed, cc, signal } = options;
  const { vectors, expected } = workloadOf(circuit, seed);
  const written = (name: string, content: string | Uint8Array): string => {
    saveFile(join(folder, name), content);
    return join(folder, name);
  };
  const vectorFile = written("vectors", vectors);
  const limits = { timeoutSeconds: TIMEOUT, signal };
  const time = async (program: string, ...words: string[]): Promise<Reading> => {
    const ending = await runChild(program, words, limits);
    if (ending.exit !== 0) return complaintOf(ending);
    const { rounds, outputs }: Timing = JSON.parse(ending.stdout);
    return { nanoseconds: median(rounds), agrees: outputs === expected };
  };
  return {
    javascript(code: string): Promise<Reading> {
      const harness = fileURLToPath(new URL("evaluate.worker.js", import.meta.url));
      const module = written("subject.mjs", code);
      return time(process.execPath, harness, module, vectorFile, String(seconds / ROUNDS));
    },
    async c(code: string): Promise<Reading> {
      const program = join(folder, "subject");
      const harness = written("harness.c", harnessC(circuit, seconds / ROUNDS));
      const words = ["-O2", "-o", program, harness, written("subject.c", code)];
      const built = await runChild(cc, words, { ...limits, apart: true });
      return built.exit === 0 ? time(program, vectorFile) : `no C: ${complaintOf(built)}`;
    },
  };
}
