import { type BiKroneckerType, bkfdd } from "@dd/bkfdd";
import { adder, findDifference, majority, multiplier, randomCircuit } from "@dd/circuit";
import { size } from "@dd/cost-size";
import { Budget, createRandom, type Diagram, type MethodOptions } from "@dd/kernel";
import { plugin as reorder, sift } from "@dd/reorder";
import { checkFamily } from "@dd/testkit";
import { describe, expect, it } from "vitest";
import {
  fewestNodes,
  nodesOf,
  permutations,
  tablesOf,
  typeLists,
} from "../../okfdd/test/reference.ts";

const TYPES: BiKroneckerType[] = ["S", "pD", "nD", "bS", "bpD", "bnD"];

function run(name: string, diagram: Diagram, options: Partial<MethodOptions> = {}) {
  const general = reorder.methods?.find((method) => method.name === name);
  const own = bkfdd.methods?.find((method) => method.name === name);
  if (!own) throw new Error(`there is no method ${name}`);
  return own.run(diagram, { cost: size(), general, ...options });
}

describe("a BKFDD", () => {
  it.each([{}, { chains: true }, { types: "bpD,bnD,bS", chains: true }])(
    "conforms with %j",
    (settings) => checkFamily(bkfdd, { settings, rounds: 30 }),
  );

  it("holds each function of three variables as defined, in every order and type list", () => {
    const tables = Array.from({ length: 256 }, (_, table) =>
      Array.from({ length: 8 }, (_, row) => (table >> row) & 1).join(""),
    );
    for (const order of permutations(3)) {
      for (const types of typeLists(TYPES, 3)) {
        const diagram = bkfdd.create(["a", "b", "c"], { layout: { order, types } });
        const inputs = diagram.inputs.map((name) => diagram.input(name));
        let functions = [diagram.constant(false)];
        for (let row = 0; row < 8; row++) {
          const literals = inputs.map((input, at) => ((row >> at) & 1 ? input : input.not()));
          const minterm = literals.reduce((product, literal) => product.and(literal));
          functions = [...functions, ...functions.map((f) => f.or(minterm))];
        }
        const graph = diagram.adopt(tables, functions).graph();
        expect(tablesOf(graph).join()).toBe(tables.join());
        // There are 2⁷ functions up to complement, and one of them is the leaf.
        expect(graph.testOf.length).toBe(128);
      }
    }
  });

  it("has the nodes that the six expansions define, after any swaps and changes of type", () => {
    const random = createRandom(7);
    const circuit = multiplier(3);
    const tables = tablesOf(circuit);
    const diagram = bkfdd.build(circuit);
    for (let round = 0; round < 300; round++) {
      diagram.setType(circuit.inputs[random.below(6)], TYPES[random.below(6)]);
      diagram.swap(random.below(5));
      const { order, types } = diagram.layout();
      expect(diagram.size()).toBe(nodesOf(tables, order, types as string[]));
    }
    expect(tablesOf(diagram.graph())).toEqual(tables);
  });

  it("lists its atoms, and links the last level to an added input", () => {
    const diagram = bkfdd.create(["a", "b", "c", "d"], { dtl: ["S", "bS", "nD", "bnD"] });
    const f = diagram.parse("a & c | d");
    diagram.addInput("e");
    expect(diagram.atoms()).toEqual([["a"], ["b", "c"], ["d", "e"]]);
    expect(f.equals(diagram.parse("a & c | d"))).toBe(true);
    expect(f.count()).toBe(20n);
  });

  it("finds the symmetries that truth tables show, under every pair of classical types", () => {
    for (const text of ["a & b | c & d", "(a & !b) ^ c ^ d", "a ^ b & c ^ d", "b & (c | !d)"]) {
      for (const dtl of typeLists(TYPES.slice(0, 3), 4)) {
        const diagram = bkfdd.create(["a", "b", "c", "d"], { dtl });
        const [table] = tablesOf(diagram.adopt(["f"], [diagram.parse(text)]).graph());
        const agree = (level: number, bits: number): boolean =>
          [...table].every(
            (value, row) => ((row >> level) & 3) !== bits || value === table[row ^ (3 << level)],
          );
        expect(diagram.symmetries()).toEqual(
          [0, 1, 2].map((level) => ({ positive: agree(level, 1), negative: agree(level, 0) })),
        );
      }
    }
  });

  it("bypasses a chain of irrelevant inputs, whatever their types", () => {
    const names = ["a", "b", "c", "d", "e", "f"];
    for (const linked of typeLists(TYPES.slice(3), 4)) {
      const [weak, reduced] = [false, true].map((chains) => {
        const diagram = bkfdd.create(names, { dtl: ["bS", ...linked, "S"], chains });
        return diagram.adopt(["f"], [diagram.parse("(a ^ e) & f")]);
      });
      expect(tablesOf(reduced.graph())).toEqual(tablesOf(weak.graph()));
      expect(reduced.graph().tests.at(-1)?.selectors).toEqual([[0, 4]]);
      expect(reduced.size()).toBeLessThan(weak.size() - 2);
    }
  });
});

describe("searches over six types", () => {
  it("prove the optimum that trying every layout finds", () => {
    for (let seed = 1; seed <= 6; seed++) {
      const circuit = randomCircuit({ inputs: 3, outputs: 3, seed });
      const diagram = bkfdd.build(circuit);
      const { after, optimal } = run("exact", diagram);
      expect([after.nodes, optimal]).toEqual([fewestNodes(circuit, TYPES), true]);
      expect(tablesOf(diagram.graph())).toEqual(tablesOf(circuit));
    }
  });

  it.each(["sift", "sift-converge", "auto"])("%s links what compares well", (name) => {
    for (const circuit of [adder(5), majority(9)]) {
      const diagram = bkfdd.build(circuit);
      const classical = sift(bkfdd.build(circuit, { settings: { types: "S,pD,nD" } }), {
        cost: size(),
      });
      const { after } = run(name, diagram, { budget: new Budget({ steps: 3e6 }) });
      const { order, types } = diagram.layout();
      expect(after.nodes).toBeLessThanOrEqual(classical.after.nodes);
      expect(after.nodes).toBe(nodesOf(tablesOf(circuit), order, types as string[]));
      expect(findDifference(circuit, diagram.graph())).toBeUndefined();
    }
  });

  it("anneal an adder to the 3n nodes of its BBDD", () => {
    const { after } = run("auto", bkfdd.build(adder(5)), { budget: new Budget({ steps: 3e6 }) });
    expect(after.nodes).toBeLessThanOrEqual(15);
  });

  it("keep pins and groups", () => {
    const diagram = bkfdd.build(adder(4));
    const constraints = { pinned: [diagram.inputs[1]], groups: [["a0", "b3"]] };
    const { order } = run("sift-converge", diagram, constraints);
    expect(order[1]).toBe(diagram.inputs[1]);
    expect(Math.abs(order.indexOf("a0") - order.indexOf("b3"))).toBe(1);
    expect(findDifference(adder(4), diagram.graph())).toBeUndefined();
  });
});
