import { mkdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratch } from "./run.ts";

const MAJORITY = ".inputs a b c\n.outputs y\n.names a b c y\n11- 1\n1-1 1\n-11 1\n";

test("stats gives the known figures of the majority of three", () => {
  const result = scratch({ "m.blif": MAJORITY }).json("stats m.blif");
  expect(result).toMatchObject({ nodes: 4, levels: [1, 2, 1], order: ["a", "b", "c"] });
  expect(result.metrics).toMatchObject({ size: 4, paths: 3, apl: 2.5, mpl: 3 });
});

test("count gives decimal strings, and samples that satisfy", () => {
  const { json } = scratch({ "or.cnf": "p cnf 70 1\n1 2 0\n" });
  const { counts, samples } = json("count or.cnf --samples 20");
  expect(counts).toEqual([String(3n << 68n)]);
  const values: number[][] = samples[0].map(Object.values);
  expect(values.map(([a, b]) => a | b)).toEqual(new Array(20).fill(1));
});

test("equiv exits with 1 and gives the one input on which two files differ", () => {
  const { json } = scratch({ "m.blif": MAJORITY, "n.blif": MAJORITY.replace("-11 1\n", "") });
  expect(json("equiv m.blif n.blif", 1)).toMatchObject({
    equivalent: false,
    counterexample: { a: 0, b: 1, c: 1 },
    output: "y",
    values: [1, 0],
  });
});

test("a stored diagram of another family is input to the other commands", () => {
  const { json } = scratch();
  const { after } = json("optimize adder.blif --family okfdd --method sift -o a.dd.json");
  expect(json("stats a.dd.json")).toMatchObject({ family: "okfdd", nodes: after.nodes });
  expect(json("equiv a.dd.json adder.blif").equivalent).toBe(true);
  expect(json("count a.dd.json").counts.at(-1)).toBe(String((255 * 256) / 2));
});

test("compare has a row for every family that plugins lists", () => {
  const { json } = scratch({ "m.blif": MAJORITY });
  const { families } = json("compare m.blif --method sift");
  const installed: { name: string }[] = json("plugins").families;
  const rows = Object.fromEntries(families.map((row: { family: string }) => [row.family, row]));
  expect(Object.keys(rows)).toEqual(installed.map(({ name }) => name));
  expect(rows.robdd).toMatchObject({ nodes: 4, metrics: { apl: 2.5 } });
  expect(rows.okfdd.nodes).toBeLessThanOrEqual(4);
  expect(rows.okfdd.metrics.apl).toBeUndefined();
});

describe("--plugin", () => {
  const withCost = (cost: string): string =>
    `export const plugin = { name: "mine", costs: [${cost}] };`;
  const WIDEST = withCost(`{
    name: "widest",
    options: { scale: { type: "number", summary: "what a node counts" } },
    create: ({ settings: { scale = 1 } }) => ({
      name: "widest",
      measure: (d) => scale * Math.max(...d.inputs.map((_, level) => d.width(level))),
    }),
  }`);

  test("loads a file, whose cost runs and is listed with its options", () => {
    const { json, run } = scratch({ "m.blif": MAJORITY, "w.mjs": WIDEST });
    expect(json("optimize m.blif --plugin w.mjs --cost widest --set scale=10").after.cost).toBe(20);
    for (const line of ["plugins --plugin w.mjs", "optimize --plugin w.mjs --help"]) {
      expect(run(line).stdout).toMatch(/widest.*scale=NUMBER.*what a node counts/s);
    }
  });

  test("loads an installed package that can only be imported", () => {
    const { json, path } = scratch();
    mkdirSync(path("node_modules/wide"), { recursive: true });
    const manifest = { name: "wide", exports: { import: "./w.mjs" } };
    writeFileSync(path("node_modules/wide/package.json"), JSON.stringify(manifest));
    writeFileSync(path("node_modules/wide/w.mjs"), WIDEST);
    expect(json("plugins --plugin wide").plugins).toContain("mine");
    expect(json("plugins --plugin ./node_modules/wide").plugins).toContain("mine");
  });

  test.each([
    ["export const = 1", /plugin "p.mjs": it cannot be loaded/],
    [withCost('{ name: "bad" }'), /plugin "mine": the cost bad needs a function measure/],
    [withCost('{ name: "bad", measure: () => NaN }'), /plugin "mine": the cost bad returned NaN/],
    [withCost('{ name: "bad", measure: (d) => d.no() }'), /"mine": the cost bad threw.*p\.mjs:1:/],
  ])("names a faulty plugin: %s", (source, message) => {
    const { run } = scratch({ "p.mjs": source });
    const { status, stderr } = run("optimize adder.blif --plugin p.mjs --cost bad");
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });
});
