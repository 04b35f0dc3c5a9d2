import { randomCircuit } from "@dd/circuit";
import { epl, estimateProbabilities, plugin } from "@dd/cost-epl";
import { linear } from "@dd/cost-linear";
import { type Diagram, figuresOf, type Graph, linearStep, type Settings } from "@dd/kernel";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkCost } from "@dd/testkit";
import { describe, expect, test } from "vitest";
import { plain } from "../../../../docs/examples/family-plain.mjs";

const weights = { probabilities: { x0: 0.1, x1: 1, x3: 0.7 }, prices: { x0: 5, x2: 0, x3: 0.3 } };

function diagramOf(order: string[], ...expressions: string[]) {
  const bdd = robdd.create(order);
  for (const [index, text] of expressions.entries()) bdd.setOutput(`f${index}`, bdd.parse(text));
  return bdd;
}

/** The same diagram without its store, which closes the fast paths. */
function storeless(diagram: Diagram): Diagram {
  return Object.assign(Object.create(diagram), { asStore: undefined });
}

/** Walks every input vector through every output. */
function byEnumeration(graph: Graph): number {
  let sum = 0;
  for (let vector = 0; vector < 2 ** graph.inputs.length; vector++) {
    const odds = graph.inputs.reduce((product, name, input) => {
      const high = weights.probabilities[name] ?? 0.5;
      return product * ((vector >> input) & 1 ? high : 1 - high);
    }, 1);
    for (const root of graph.roots) {
      for (let node = root >> 1; node > 0; ) {
        const [[input]] = graph.tests[graph.testOf[node]].selectors;
        sum += odds * (weights.prices[graph.inputs[input]] ?? 1);
        node = graph.children[graph.childStart[node] + ((vector >> input) & 1)] >> 1;
      }
    }
  }
  return sum / graph.roots.length;
}

describe("the expected path length", () => {
  test("has the values of the book's examples", () => {
    expect(epl().measure(diagramOf(["a", "b", "c", "d"], "(a | b) & c & d"))).toBe(21 / 8);
    expect(epl().measure(diagramOf(["a", "b", "c"], "a & b | !a & c"))).toBe(2);
    expect(epl().measure(diagramOf(["b", "a", "c"], "a & b | !a & c"))).toBe(5 / 2);
    expect(epl().measure(diagramOf(["a", "b", "c"], "a ^ b ^ c"))).toBe(3);
  });

  test("is a mean in which repeated and constant outputs count", () => {
    expect(epl().measure(diagramOf(["a", "b"], "a ^ b", "a ^ b", "a & !a", "a"))).toBe(5 / 4);
    expect(epl().measure(diagramOf(["a"]))).toBe(0);
  });

  test("equals a walk of every input vector, with and without a store", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const diagram = robdd.build(randomCircuit({ inputs: 7, outputs: 3, seed }));
      const expected = byEnumeration(diagram.graph());
      expect(epl(weights).measure(diagram)).toBeCloseTo(expected, 10);
      expect(epl(weights).measure(storeless(diagram))).toBeCloseTo(expected, 10);
    }
  });

  test.each([
    ["fair inputs", epl(), robdd],
    ["probabilities and prices", epl(weights), robdd],
    ["no complement edges", epl(weights), plain],
    ["linear moves", { ...epl(), moves: linear().moves }, robdd],
    [
      "linear moves and prices",
      { ...epl({ prices: weights.prices }), moves: linear().moves },
      robdd,
    ],
  ])("conforms with %s", (_, cost, family) => {
    expect(() => checkCost(cost, { family, rounds: 40 })).not.toThrow();
  });

  test("does not drift over many swaps", () => {
    const diagram = robdd.build(randomCircuit({ inputs: 10, outputs: 4 }));
    const cost = epl(weights);
    const tracker = cost.track(diagram);
    for (let step = 0; step < 20_000; step++) {
      tracker.before((step * step) % 9);
      diagram.swap((step * step) % 9);
      tracker.after((step * step) % 9);
      tracker.value();
    }
    expect(tracker.value()).toBeCloseTo(byEnumeration(diagram.graph()), 11);
  });

  test("puts a dear test last", () => {
    const bdd = diagramOf(["slow", "a", "b"], "slow & a & b");
    expect(sift(bdd, { cost: epl({ prices: { slow: 100 } }) }).after.cost).toBe(26.5);
  });

  test("refuses where paths are not evaluations, or tests not independent", () => {
    const bdd = diagramOf(["a", "b"], "a & b");
    const davio = Object.assign(Object.create(bdd), { traits: { pathsAreEvaluations: false } });
    expect(() => figuresOf(davio, epl())).toThrow(/not a single path/);
    linearStep(bdd.asStore(), 0);
    expect(() => figuresOf(bdd, epl({ probabilities: { b: 0.2 } }))).toThrow(/"b".*independent/);
  });

  test("names a value out of range, and an unknown input", () => {
    expect(() => epl({ probabilities: { a: 1.5 } })).toThrow(/probability of "a" must be from 0/);
    expect(() => epl({ probabilities: { a: Number.NaN } })).toThrow(/"a"/);
    expect(() => epl({ prices: { a: -1 } })).toThrow(/price of "a"/);
    const bdd = diagramOf(["a", "constructor"], "a & constructor");
    expect(() => epl({ probabilities: { z: 0 } }).measure(bdd)).toThrow(/probability for "z"/);
    expect(epl({ prices: { a: 2 } }).measure(bdd)).toBe(2.5);
  });
});

describe("settings", () => {
  const specification = randomCircuit({ inputs: 2 });
  const measure = (settings: Settings, bdd = diagramOf(["x0", "x1"], "x0 & x1")): number =>
    plugin.costs[0].create({ settings, specification }).measure(bdd);

  test.each([
    "x0 0.25\n",
    "  x0   .25  ",
    '\uFEFFname,probability\r\n"x0" , 0.25\r\n\r\n',
    "# measured in May\nx0;0.25",
    "x0\t0.25",
    '{ "x0": 0.25 }',
  ])("read the file %j", (probabilities) => {
    expect(measure({ probabilities })).toBe(1.25);
  });

  test("prefer a single value to a file, and a file to an estimate", () => {
    const observed = "x0,x1,f0\n1,0,any\nyes,0,thing\nTRUE,,\n0,1,\n";
    expect(measure({ observed })).toBe(1.75);
    expect(measure({ observed, probabilities: "x0 0.25" })).toBe(1.25);
    expect(measure({ observed, probabilities: "x0 0.25", probability: { x0: 0 } })).toBe(1);
    expect(measure({ prices: "x0 3\nx1 4", price: { x1: 10 } })).toBe(8);
  });

  test.each([
    [{ probability: { y: 0.5 } }, /probability for "y"/],
    [{ probabilities: "x0 0.5\nx1 often" }, /probabilities:2: a row must hold/],
    [{ probabilities: "x0 0.5\nx0 0.5" }, /"x0" is listed twice/],
    [{ probabilities: '{"x0": "0.5"}' }, /probability of "x0"/],
    [{ prices: "{" }, /the file of prices/],
    [{ observed: "x0,x1\n1,2" }, /:2: "2" under "x1"/],
    [{ observed: "x0,x1\n1" }, /:2: the row has 1 cells/],
    [{ observed: "x0,x0\n1,1" }, /"x0" is there twice/],
    [{ observed: 'x0,"x1\n1,1' }, /quotation mark/],
    [{ observed: "x0,x1\n" }, /no input is observed/],
  ])("reject %j", (settings, message) => {
    expect(() => measure(settings)).toThrow(message);
  });

  test("estimate under any names", () => {
    const estimate = estimateProbabilities('__proto__;"a;""b"\n1;0\n0;-\n');
    expect(Object.entries(estimate)).toEqual([
      ["__proto__", 0.5],
      ['a;"b', 0],
    ]);
  });
});
