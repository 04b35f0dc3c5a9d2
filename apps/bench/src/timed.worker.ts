// Our side of `ddbench speed`: one build and one search in a fresh process, with no warm-up.
import { readFileSync } from "node:fs";
import { findDifference } from "@dd/circuit";
import { size } from "@dd/cost-size";
import { decodeText, readBlif, readOrder } from "@dd/formats";
import type { Variable } from "@dd/kernel";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import type { Sample } from "./speed/sample.ts";

const [search, blif, orderFile] = process.argv.slice(2);
const textOf = (file: string): string => decodeText(readFileSync(file));
const circuit = readBlif(textOf(blif));
const names = orderFile ? readOrder(textOf(orderFile)) : circuit.inputs;
const variables = new Map(circuit.inputs.map((name, variable) => [name, variable as Variable]));
const order = names.flatMap((name) => variables.get(name) ?? []);
if (order.length !== names.length || new Set(order).size !== variables.size) {
  throw new Error("the order must name each input once");
}
const optimize = search === "exact" ? (await import("@dd/optimize")).optimize : undefined;

/** The CPU time is that of all threads, so it holds the compiler's and the collector's. */
function mark() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { cpu, wall: performance.now() / 1000, bytes: 1024 * maxRSS };
}

function buildAndSift() {
  const bdd = robdd.build(circuit, { layout: { order } });
  const builtNodes = bdd.size();
  const built = mark();
  const finalNodes = sift(bdd, { cost: size() }).after.nodes;
  const ended = mark();
  if (findDifference(circuit, bdd.graph())) throw new Error("the result differs from its circuit");
  return { builtNodes, built, finalNodes, ended };
}

/** The whole job of `ddopt --method exact`, with its first heuristic and its check. */
function buildAndProve(run: NonNullable<typeof optimize>) {
  let built: ReturnType<typeof mark> | undefined;
  const onProgress = (): void => {
    built ??= mark();
  };
  const { report } = run(circuit, { method: "exact", start: names, dynamic: false, onProgress });
  const ended = mark();
  if (!report.optimal) throw new Error(`no proof, since the limit on ${report.stopped} struck`);
  const nodes = { builtNodes: report.before.nodes, finalNodes: report.after.nodes };
  return { ...nodes, built: built ?? ended, ended };
}

const began = mark();
const { built, ended, ...nodes } = optimize ? buildAndProve(optimize) : buildAndSift();
const sample: Sample = {
  ...nodes,
  buildCpu: built.cpu - began.cpu,
  searchCpu: ended.cpu - built.cpu,
  buildWall: built.wall - began.wall,
  searchWall: ended.wall - built.wall,
  processCpu: ended.cpu,
  processWall: ended.wall,
  peakBytes: ended.bytes,
  idleBytes: began.bytes,
};
console.log(JSON.stringify(sample));
