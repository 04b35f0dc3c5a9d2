import {
  adder,
  CircuitBuilder,
  findDifference,
  majority,
  parity,
  randomCircuit,
} from "@dd/circuit";
import { filterMatrix, linear, plugin, spectralComplexity } from "@dd/cost-linear";
import { Budget, type Circuit, createRandom, evaluateGraph, type Method } from "@dd/kernel";
import { mtbdd, plugin as mtbddPlugin } from "@dd/mtbdd";
import { load, optimize } from "@dd/optimize";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkCost, checkFamily } from "@dd/testkit";
import { describe, expect, it } from "vitest";

function exactly(circuit: Circuit, penalty: number, budget?: Budget) {
  const cost = linear({ penalty });
  const diagram = robdd.build(circuit);
  const exact = cost.methods?.find(({ name }) => name === "exact") as Method;
  const result = exact.run(diagram, { cost, budget });
  expect(findDifference(circuit, diagram.graph())).toBeUndefined();
  return result;
}

/** The least cost over every invertible matrix, each built afresh. */
function bruteForce(circuit: Circuit, penalty: number): number {
  const order = [0, 1, 2];
  let least = Infinity;
  for (let matrix = 0; matrix < 512; matrix++) {
    const [a, b, c] = order.map((row) => (matrix >> (3 * row)) & 7);
    if ([a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c].includes(0)) continue;
    const filter = [a, b, c].map((row) => order.filter((input) => (row >> input) & 1));
    const diagram = robdd.build(circuit, { layout: { order, filter } });
    const gates = filter.reduce((sum, row) => sum + row.length - 1, 0);
    least = Math.min(least, diagram.size() + penalty * gates);
  }
  return least;
}

/** The number of ones among five inputs, in binary. */
function rd53(): Circuit {
  const builder = new CircuitBuilder();
  const inputs = ["a", "b", "c", "d", "e"].map((name) => builder.input(name));
  const minterms = Array.from({ length: 32 }, (_, point) => point.toString(2).padStart(5, "0"));
  for (const bit of [0, 1, 2]) {
    const cubes = minterms.filter((cube) => (cube.replaceAll("0", "").length >> bit) & 1);
    builder.output(`y${bit}`, builder.cover(inputs, cubes));
  }
  return builder.finish();
}

describe("the cost", () => {
  it.each([0, 1.5])("keeps its contract with a penalty of %d", (penalty) => {
    checkCost(linear({ penalty }), { family: robdd });
  });

  it("offers a move that keeps every function", () => {
    checkFamily(robdd, { moves: linear().moves });
  });

  it("refuses a negative penalty", () => {
    expect(() => linear({ penalty: -1 })).toThrow(/penalty/);
  });
});

describe("linear sifting", () => {
  it("turns a parity into one node, and charges for its gates", () => {
    const diagram = robdd.build(parity(6));
    const result = sift(diagram, { cost: linear({ penalty: 0.25 }), converge: true });
    expect(result.after).toEqual({ nodes: 1, cost: 1 + 5 * 0.25 });
    const tested = filterMatrix(diagram).filter((_, level) => diagram.width(level) > 0);
    expect(tested).toEqual([[1, 1, 1, 1, 1, 1]]);
  });

  it("takes an adder from 5n + 1 inner nodes to 3n", () => {
    const circuit = adder(8, { carryIn: true });
    const options = { plugins: [plugin], cost: "linear", settings: { penalty: 0 }, maxSteps: 3e6 };
    expect(
      optimize(circuit, { ...options, verify: "exact" }).report.after.nodes,
    ).toBeLessThanOrEqual(24);
  });

  it("leaves operations speaking of the original inputs, also while building", () => {
    const cost = linear({ penalty: 0 });
    const names = ["a", "b", "c", "d"];
    const bdd = robdd.create(names, { reorder: (own) => void sift(own, { cost }), reorderAt: 0 });
    const f = bdd.parse("(a ^ c) & (b ^ d)");
    sift(bdd, { cost, converge: true });
    expect(f.size()).toBe(2);
    expect(f.and(bdd.input("a")).exists(["c"]).equals(bdd.parse("a & (b ^ d)"))).toBe(true);
    expect(f.evaluate({ a: 1, b: 0, c: 0, d: 1 })).toBe(true);
  });
});

describe("exact search", () => {
  it.each([0, 0.5, 1, 2])("equals brute force on three inputs with a penalty of %d", (penalty) => {
    for (let seed = 1; seed <= 8; seed++) {
      const circuit = randomCircuit({ inputs: 3, outputs: 1 + (seed % 4), gates: 10, seed });
      expect(exactly(circuit, penalty)).toMatchObject({
        after: { cost: bruteForce(circuit, penalty) },
        optimal: true,
      });
    }
  });

  // Günther and Drechsler (1998) count the leaf, and so print one more.
  it.each([
    ["xor5", parity(5), [1, 5, 5]],
    ["rd53", rd53(), [9, 14, 15]],
    ["cm82a", adder(2, { carryIn: true }), [6, 9, 11]],
    ["z4ml", adder(3, { carryIn: true }), [9, 13, 16]],
  ] as const)("meets the published optima of %s", (_, circuit, optima) => {
    expect([0, 1, 2].map((penalty) => exactly(circuit, penalty).after.cost)).toEqual(optima);
  });

  it("claims no proof when a limit ends it", () => {
    const result = exactly(majority(7), 0, new Budget({ steps: 1000 }));
    expect(result).toMatchObject({ optimal: false, stopped: "steps" });
  });

  it("refuses more than eight inputs", () => {
    expect(() => exactly(majority(9), 0)).toThrow(/at most 8 inputs/);
  });
});

describe("the spectral measure", () => {
  it("has the values of a constant, of parity and of ab + c", () => {
    const bdd = robdd.create(["a", "b", "c"]);
    for (const text of ["1", "a ^ b ^ c", "a & b | c"]) bdd.setOutput(text, bdd.parse(text));
    expect(spectralComplexity(bdd)).toEqual([24n, 0n, 14n]);
  });

  it("equals the sum over the Walsh spectrum", () => {
    const ones = (bits: number) => bits.toString(2).replaceAll("0", "").length;
    const points = Array.from({ length: 32 }, (_, point) => point);
    for (let seed = 1; seed <= 10; seed++) {
      const order = createRandom(seed).shuffle([0, 1, 2, 3, 4]);
      const bdd = robdd.build(randomCircuit({ inputs: 5, seed }), { layout: { order } });
      const graph = bdd.graph();
      const signs = points.map((x) =>
        evaluateGraph(
          graph,
          [0, 1, 2, 3, 4].map((at) => (x >> at) & 1),
        )[0]
          ? -1
          : 1,
      );
      const walsh = (u: number) =>
        points.reduce((sum, x) => sum + signs[x] * (-1) ** ones(u & x), 0);
      const weighted = points.reduce((sum, u) => sum + ones(u) * walsh(u) ** 2, 0);
      expect(spectralComplexity(bdd)).toEqual([BigInt(5 * 32 - weighted / 32)]);
    }
  });
});

describe("on an MTBDD", () => {
  it("keeps the meaning of functions and inputs", () => {
    const names = ["a", "b", "c", "d"];
    const diagram = mtbdd.create(names);
    const [a, b, c, d] = names.map((name) => diagram.input(name));
    const differ = (x: boolean, y: boolean) => x !== y;
    const f = diagram.scope(() =>
      a.apply(c, differ).apply(b.apply(d, differ), (x: boolean, y: boolean) => 2 * +x + +y),
    );
    for (const input of [a, b, c, d]) input.dispose();
    sift(diagram, { cost: linear({ penalty: 0 }), converge: true });
    expect(diagram.size()).toBe(3);
    for (let point = 0; point < 16; point++) {
      const values = Object.fromEntries(names.map((name, at) => [name, !!((point >> at) & 1)]));
      expect(f.evaluate(values)).toBe(2 * (values.a ^ values.c) + (values.b ^ values.d));
      for (const name of names) expect(diagram.input(name).evaluate(values)).toBe(values[name]);
    }
    expect(() => f.restrict({ a: true })).toThrow(/linear filter/);
  });

  it("keeps a filter that it got while it was built, and loads with it", () => {
    const circuit = parity(5);
    const reorder = (half) => void sift(half, { cost: linear({ penalty: 0 }) });
    const wide = adder(3);
    const built = mtbdd.build(wide, { reorder, reorderAt: 0 });
    expect(built.layout().filter).toBeDefined();
    expect(findDifference(wide, built.graph())).toBeUndefined();

    const cost = linear({ penalty: 0 });
    const { saved } = optimize(circuit, { family: mtbdd, cost, method: "sift-converge" });
    const loaded = load(saved, { plugins: [mtbddPlugin] });
    expect(loaded.size()).toBe(1);
    expect(findDifference(circuit, loaded.graph())).toBeUndefined();
  });

  it("refuses open don't-cares, since a proof would hold for one completion only", () => {
    const rows = ["00", "01", "10"].map((conditions, result) => ({ conditions, result }));
    const table = { kind: "table", name: "t", inputs: ["a", "b"], output: "r", rows } as const;
    const options = { family: mtbdd, cost: linear(), method: "exact" };
    expect(() => optimize(table, options)).toThrow(/give a table a default/);
    expect(optimize({ ...table, otherwise: 0 }, options).report.optimal).toBe(true);
  });
});
