import { multiplier } from "@dd/circuit";
import { expect, it } from "vitest";
import { program } from "#prerequisites";
import { anonymous } from "../src/eval/evaluators.ts";
import { stopwatchFor } from "../src/eval/stopwatch.ts";
import { netlistC } from "../src/eval/straight-line.ts";
import { meansOf, seriesOf } from "../src/speed/comparison.ts";
import type { Sample } from "../src/speed/sample.ts";
import { scratch } from "./bench.ts";

/** Prints the lines of nanotrav's output that are read. */
const STAND_IN = `#!/bin/sh
echo "$@" >> calls
case "$*" in
*-node*) echo "total time = 0.25 sec"; echo "Maximum resident size            =  1000K" ;;
*) echo "BDD reordering with sifting: from 43 to ... 41 nodes in 2 sec"
   echo "total time = 3.75 sec"; echo "Maximum resident size            =  5000K" ;;
esac`;

it("takes CUDD's start, reading and sifting out of its build time", async () => {
  const bench = scratch({ nanotrav: STAND_IN });
  const line = "speed mult3.blif --nanotrav nanotrav --runs 2 --single-threaded";
  const { circuits, means } = await bench.json(line);
  const [{ ours, cudd }] = circuits;
  expect(cudd.medians).toMatchObject({ buildCpu: 1.5, searchCpu: 2, finalNodes: 40 });
  expect(cudd.medians.peakBytes).toBe(5000 * 1024);
  expect(ours.samples).toHaveLength(2);
  expect(means.ratios.searchCpu).toBeCloseTo(2 / ours.medians.searchCpu);
  expect(means.ratios.size).toBeCloseTo(ours.medians.finalNodes / 40);
  expect(bench.read("calls").match(/-reordering sifting/g)).toHaveLength(2);
});

it("times ours alone, for exact search and at scale", async () => {
  const bench = scratch();
  const exact = await bench.json("speed mult3.blif --exact --runs 1");
  expect(exact.circuits[0].ours.medians.finalNodes).toBe(40);
  const { stdout } = await bench.run("speed --scaling 1e4 --runs 1");
  expect(stdout).toMatch(/Per node built\n.*\nadder11 +ours +10,223 /);
});

it("averages exact search where CUDD needs 1 to 300 s, and never over our failures", () => {
  const series = (seconds: number | string) =>
    seriesOf([typeof seconds === "string" ? seconds : ({ searchCpu: seconds } as Sample)]);
  const race = (ours: number | string, cudd: number | string) => ({
    circuit: `${cudd}`,
    ours: series(ours),
    cudd: series(cudd),
  });
  const rows = [race(1, 0.5), race(1, 2), race(1, 50), race(1, 400), race(1, "over 300 s")];
  const { circuits, ratios } = meansOf(rows, "exact");
  expect(circuits).toEqual(["2", "50"]);
  expect(ratios.searchCpu).toBeCloseTo(10);
  expect(meansOf([...rows, race("over 300 s", 9)], "exact").ratios.searchCpu).toBeUndefined();
});

it("times four forms of a circuit in two languages, which all agree with it", async (context) => {
  const options = `--time-limit 0.3 --seconds 0.01 --cc ${program(context, "gcc")}`;
  const { rows } = await scratch().json(`eval mult3.blif ${options}`);
  expect(rows).toHaveLength(4);
  for (const { agrees, javascriptNs, cNs } of rows) {
    expect([agrees, javascriptNs > 0, cNs > 0]).toEqual([true, true, true]);
  }
});

it("notices code that computes something else, and a missing compiler", async (context) => {
  const circuit = anonymous(multiplier(2));
  const code = netlistC({ ...circuit, roots: circuit.roots.toReversed() });
  const options = { folder: scratch().cwd, seconds: 0.01, seed: 1 };
  const timed = (cc: string) => stopwatchFor(circuit, { ...options, cc }).c(code);
  expect(await timed(program(context, "gcc"))).toMatchObject({ agrees: false });
  expect(await timed("no-such-compiler")).toContain("no-such-compiler");
});
