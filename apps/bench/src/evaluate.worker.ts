// Times one generated module for `ddbench eval`, in a process that has seen no other.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ROUNDS, type Timing, VECTORS } from "./eval/harness.ts";

type Ports = Record<string, boolean>;

const [module, vectorFile, roundSeconds] = process.argv.slice(2);
const evaluate: (input: Ports) => Ports = (await import(pathToFileURL(module).href)).default;
const bytes = readFileSync(vectorFile);
const width = bytes.length / VECTORS;
// Parsed objects share one shape, as literals do. Those filled key by key become dictionaries.
const vectors = Array.from({ length: VECTORS }, (_, vector): Ports => {
  const own = bytes.subarray(vector * width, (vector + 1) * width);
  return JSON.parse(`{${Array.from(own, (bit, at) => `"i${at}":${bit === 1}`)}}`);
});

/** Results are kept here, so that the compiler cannot drop the work. */
const kept: Ports[] = [];

function round(): number {
  const began = process.cpuUsage();
  for (let calls = VECTORS; ; calls += VECTORS) {
    for (let vector = 0; vector < VECTORS; vector++) kept[0] = evaluate(vectors[vector]);
    const { user, system } = process.cpuUsage(began);
    if (user + system >= 1e6 * Number(roundSeconds)) return (1000 * (user + system)) / calls;
  }
}

const outputs = vectors
  .map((input) => Object.values(evaluate(input)).map(Number).join(""))
  .join("");
const warmUps = 2;
const rounds = Array.from({ length: warmUps + ROUNDS }, round).slice(warmUps);
console.log(JSON.stringify({ outputs, rounds } satisfies Timing));
