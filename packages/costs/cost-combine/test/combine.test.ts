import { parity, randomCircuit } from "@dd/circuit";
import { apl, plugin as aplPlugin } from "@dd/cost-apl";
import { capped, lexicographic, plugin, weightedSum } from "@dd/cost-combine";
import { linear } from "@dd/cost-linear";
import { mpl, paths, plugin as pathsPlugin } from "@dd/cost-paths";
import { size, plugin as sizePlugin } from "@dd/cost-size";
import type { Cost, Settings } from "@dd/kernel";
import { optimize } from "@dd/optimize";
import { portfolio, sift } from "@dd/reorder";
import { robdd, plugin as robddPlugin } from "@dd/robdd";
import { checkCost } from "@dd/testkit";
import { expect, test } from "vitest";

const plugins = [robddPlugin, sizePlugin, aplPlugin, pathsPlugin, plugin];
const top: Cost = { name: "top", measure: (diagram) => diagram.width(0) };
const biased = apl({ probabilities: { x0: 0.2 } });

const circuit = randomCircuit({ inputs: 6, outputs: 3, seed: 4 });
const run = (cost: string, settings: Settings) =>
  optimize(circuit, { plugins, cost, settings, maxSteps: 1e6 }).report;

function ordersOf(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first, at) =>
    ordersOf(items.toSpliced(at, 1)).map((rest) => [first, ...rest]),
  );
}

/** The figures of a fresh build in each of the 720 orders. */
const all = ordersOf([...circuit.inputs.keys()]).map((order) => {
  const diagram = robdd.build(circuit, { layout: { order } });
  return { size: diagram.size(), apl: apl().measure(diagram), mpl: mpl().measure(diagram) };
});
const least = (key: "size" | "apl" | "mpl", among = all) => Math.min(...among.map((f) => f[key]));

test.each([
  weightedSum([
    [size(), 0.5],
    [biased, 3],
    [paths(), 1],
  ]),
  weightedSum([
    [size(), 2],
    [biased, 3],
  ]),
  weightedSum([
    [apl(), 1],
    [biased, 1],
  ]),
  weightedSum([
    [top, 4],
    [linear(), 1],
    [apl(), 2],
  ]),
  lexicographic([paths(), apl()]),
  lexicographic([size(), lexicographic([mpl(), top])]),
  capped(apl(), { cap: size(), within: 1.2 }),
  lexicographic([capped(paths(), { cap: apl(), within: 1.1 }), size()]),
])("$name conforms", (cost) => {
  expect(() => checkCost(cost, { rounds: 10 })).not.toThrow();
});

test("a weighted sum reaches the least value of all orders", () => {
  const { after } = run("sum", { term: { size: 1, apl: 4 } });
  expect(after.cost).toBe(Math.min(...all.map((figures) => figures.size + 4 * figures.apl)));
});

test("a sum of whole values is exact beyond 2⁵³", () => {
  const sum = weightedSum([
    [paths(), 3],
    [size(), 1],
  ]);
  expect(sum.measure(robdd.build(parity(70)))).toBe(3n * 2n ** 69n + 70n);
});

test("a lexicographic order breaks the first cost's ties by the second", () => {
  const smallest = all.filter((figures) => figures.size === least("size"));
  const { after } = run("lexicographic", { priority: "size, apl" });
  expect(after.cost).toEqual([least("size"), least("apl", smallest)]);
});

test("a cap gives the best of the orders that meet it", () => {
  const limit = 1.05 * least("size");
  const expected = least(
    "apl",
    all.filter((figures) => figures.size <= limit),
  );
  expect(expected).toBeGreaterThan(least("apl"));
  for (const settings of [{ within: 1.05 }, { "at-most": limit }]) {
    const { after } = run("capped", { goal: "apl", ...settings });
    expect(after.cost).toBe(expected);
    expect(after.nodes).toBeLessThanOrEqual(limit);
  }
});

test.each([sift, portfolio])("a search called directly keeps a relative cap too", (search) => {
  const smallest = search(robdd.build(circuit), { cost: size() }).after.nodes;
  const free = search(robdd.build(circuit), { cost: apl() }).after.nodes;
  const held = search(robdd.build(circuit), { cost: capped(apl(), { cap: size(), within: 1 }) });
  expect(free).toBeGreaterThan(smallest);
  expect(held.after.nodes).toBeLessThanOrEqual(smallest);
});

test("a cap that cannot be met is an error with the least value found", () => {
  const message = `the least size found is ${least("size")}, above the cap of 3`;
  expect(() => run("capped", { goal: "apl", "at-most": 3 })).toThrow(message);
});

test.each([
  ["sum", {}, /needs its parts/],
  ["sum", { term: { size: 0 } }, /at least one cost/],
  ["sum", { term: { size: -1 } }, /weight of size/],
  ["sum", { term: { sum: 1 } }, /part of itself/],
  ["sum", { term: { lexicographic: 1 }, priority: "size,apl" }, /gives a list/],
  ["lexicographic", { priority: "size,alp" }, /alp/],
  ["capped", { goal: "apl" }, /needs its parts/],
  ["capped", { goal: "apl", within: 0.5 }, /1 or more/],
])("%s rejects %j", (cost, settings, message) => {
  expect(() => run(cost, settings)).toThrow(message);
});

test("a part that returns NaN is named", () => {
  const broken = weightedSum([
    [{ name: "broken", measure: () => Number.NaN }, 1],
    [size(), 1],
  ]);
  expect(() => broken.measure(robdd.build(circuit))).toThrow(/plugin "broken"/);
});
