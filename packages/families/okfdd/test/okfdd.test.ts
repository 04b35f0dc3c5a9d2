import {
  adder,
  hiddenWeightedBit,
  multiplier,
  randomCircuit,
  singleTriangle,
  triangleParity,
} from "@dd/circuit";
import { size } from "@dd/cost-size";
import { Budget, createRandom, type Method } from "@dd/kernel";
import { type KroneckerType, okfdd, reedMuller } from "@dd/okfdd";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkFamily } from "@dd/testkit";
import { describe, expect, it } from "vitest";
import {
  expressionOf,
  fewestNodes,
  nodesOf,
  permutations,
  tablesOf,
  typeLists,
} from "./reference.ts";

const TYPES: KroneckerType[] = ["S", "pD", "nD"];
const OFDD = { settings: { types: "pD" } };
const exact = okfdd.methods?.find(({ name }) => name === "exact") as Method;

describe("an OKFDD", () => {
  it.each([{}, { types: "pD" }, { types: "pD,nD" }])("conforms with %j", (settings) => {
    checkFamily(okfdd, { settings });
  });

  it("holds each function of three variables as defined, in every order and type list", () => {
    const tables = Array.from({ length: 256 }, (_, table) =>
      Array.from({ length: 8 }, (_, row) => (table >> row) & 1).join(""),
    );
    for (const order of permutations(3)) {
      for (const types of typeLists(TYPES, 3)) {
        const diagram = okfdd.create(["a", "b", "c"], { layout: { order, types } });
        const functions = tables.map((_, table) => diagram.parse(expressionOf(table)));
        const sizes = functions.map((f) => f.size());
        expect(sizes).toEqual(tables.map((table) => nodesOf([table], order, types)));
        diagram.adopt(tables, functions);
        expect(tablesOf(diagram.graph())).toEqual(tables);
      }
    }
  });

  it("has the sizes of Drechsler and Becker's examples", () => {
    const sizeOf = (text: string, dtl: KroneckerType[]): number =>
      okfdd.create(["a", "b", "c", "d"].slice(0, dtl.length), { dtl }).parse(text).size();
    expect(sizeOf("a & b | !a & c", ["S", "S", "pD"])).toBe(3);
    expect(sizeOf("a & b | !a & c", ["nD", "nD", "S"])).toBe(4);
    const sum = "(a & b & d) ^ (a & b & !c) ^ (a & !c) ^ (!a & b & d)";
    expect(sizeOf(sum, ["S", "pD", "nD", "S"])).toBe(6);
  });

  it("separates the OFDD from the ROBDD on the clique functions", () => {
    for (const [circuit, ofdd, bdd] of [
      [triangleParity(5), 22, 115],
      [singleTriangle(5), 121, 48],
    ] as const) {
      // The published counts are without complement edges, so count edges and not nodes.
      const plainNodes = (graph: ReturnType<ReturnType<typeof robdd.build>["graph"]>): number => {
        const edges = new Set(graph.roots);
        for (const edge of edges) {
          if (edge < 2) continue;
          const at = graph.childStart[edge >> 1];
          const shannon = graph.tests[graph.testOf[edge >> 1]].kind === "branch";
          edges.add(graph.children[at] ^ (edge & 1));
          edges.add(graph.children[at + 1] ^ (shannon ? edge & 1 : 0));
        }
        return [...edges].filter((edge) => edge > 1).length;
      };
      expect(plainNodes(okfdd.build(circuit, OFDD).graph())).toBe(ofdd);
      expect(plainNodes(robdd.build(circuit).graph())).toBe(bdd);
    }
    expect(okfdd.build(triangleParity(9), OFDD).size()).toBeLessThanOrEqual(3 * 84);
  });

  it("restricts, quantifies, composes and counts as the ROBDD does", () => {
    const random = createRandom(3);
    for (let seed = 1; seed <= 20; seed++) {
      const circuit = randomCircuit({ inputs: 6, outputs: 3, seed });
      const dtl = circuit.inputs.map(() => TYPES[random.below(3)]);
      const [ours, theirs] = [
        okfdd.create(circuit.inputs, { dtl }),
        robdd.create(circuit.inputs),
      ].map((diagram) => {
        const [f, g, h] = diagram.addCircuit(circuit);
        const results = [
          f.ite(g, h),
          diagram.input("x0").ite(g.restrict({ x0: 1 }), h.restrict({ x0: 0, x3: 1 })),
          f.exists(["x1", "x4"]),
          g.forall(["x2"]),
          f.compose({ x2: g }),
        ];
        const facts = results.map((result) => [result.count(), result.support()]);
        diagram.adopt(["a", "b", "c", "d", "e"], results);
        return [facts, tablesOf(diagram.graph())];
      });
      expect(ours).toEqual(theirs);
    }
  });

  it("keeps handles valid through changes of type, and frees what they leave", () => {
    const circuit = multiplier(4);
    const diagram = okfdd.create(circuit.inputs);
    const functions = diagram.addCircuit(circuit);
    const tables = tablesOf(circuit);
    const random = createRandom(5);
    for (let round = 0; round < 60; round++) {
      diagram.setType(circuit.inputs[random.below(8)], TYPES[random.below(3)]);
      diagram.swap(random.below(7));
      const { order, types } = diagram.layout();
      expect(diagram.size()).toBe(nodesOf(tables, order, types as string[]));
    }
    expect(diagram.addCircuit(circuit).every((f, at) => f.equals(functions[at]))).toBe(true);
  });

  it("converts to and from the ROBDD", () => {
    const bdd = robdd.build(hiddenWeightedBit(7));
    const ofdd = okfdd.fromRobdd(bdd.graph(), OFDD);
    expect(ofdd.size()).toBe(okfdd.build(hiddenWeightedBit(7), OFDD).size());
    expect(ofdd.toRobdd().size()).toBe(bdd.size());
    expect(tablesOf(ofdd.toRobdd().graph())).toEqual(tablesOf(bdd.graph()));
  });

  it("is left as it was by a change of type that breaks the node limit", () => {
    const diagram = okfdd.build(hiddenWeightedBit(10));
    const nodes = diagram.size();
    diagram.budget = new Budget({ nodes });
    expect(() => diagram.setType("x2", "nD")).toThrow(/limit on nodes/);
    expect([diagram.size(), diagram.typeOf("x2")]).toEqual([nodes, "S"]);
    expect(tablesOf(diagram.graph())).toEqual(tablesOf(hiddenWeightedBit(10)));
  });

  it("changes a type above a chain of 20,000 levels", () => {
    const names = Array.from({ length: 20_000 }, (_, index) => `x${index}`);
    const diagram = okfdd.create(names);
    const rest = names.slice(1);
    const f = diagram.parse(`x0 & (${rest.join(" & ")}) | !x0 & (${rest.join(" ^ ")})`);
    const models = f.count();
    diagram.setType("x0", "nD");
    expect(f.count()).toBe(models);
  });

  it("names what is wrong with a list of types", () => {
    expect(() => okfdd.build(adder(1), { settings: { types: "bS" } })).toThrow(/are S, pD, nD/);
    expect(() => okfdd.build(adder(1), { settings: { types: "" } })).toThrow(/at least one/);
    expect(() => okfdd.create(["a", "b"], { dtl: ["S"] })).toThrow(/1 types for 2 inputs/);
  });
});

describe("the Reed-Muller transform", () => {
  it("takes the single triangle to the parity of triangles, and back", () => {
    for (const diagram of [okfdd, robdd].map((family) => family.create(triangleParity(5).inputs))) {
      const [odd] = diagram.addCircuit(triangleParity(5));
      const [single] = diagram.addCircuit(singleTriangle(5));
      expect([reedMuller(single).equals(odd), reedMuller(odd).equals(single)]).toEqual([
        true,
        true,
      ]);
    }
  });
});

describe("searches over order and types", () => {
  it("sift to fewer nodes than any ROBDD has, also while building", () => {
    const circuit = triangleParity(7);
    const bdd = sift(robdd.build(circuit), { cost: size(), converge: true });
    const diagram = okfdd.create(circuit.inputs, {
      reorderAt: 50,
      reorder: (grown) => sift(grown, { cost: size() }),
    });
    diagram.adopt(circuit.outputs, diagram.addCircuit(circuit));
    expect(diagram.isShannon()).toBe(false);
    const { after } = sift(diagram, { cost: size(), converge: true });
    expect(after.nodes).toBeLessThan(bdd.after.nodes / 10);
  });

  it("keep a fixed list of types", () => {
    const diagram = okfdd.build(adder(2), { settings: { dtl: "nD,S,pD,S" } });
    sift(diagram, { cost: size() });
    exact.run(diagram, { cost: size() });
    expect(diagram.layout().types).toEqual(["nD", "S", "pD", "S"]);
  });

  it.each(["S,pD,nD", "pD"])("prove the optimum that trying all of %s finds", (types) => {
    for (let seed = 1; seed <= 8; seed++) {
      const circuit = randomCircuit({ inputs: 4, outputs: 1 + (seed % 3), seed });
      const diagram = okfdd.build(circuit, { settings: { types } });
      const { after, optimal } = exact.run(diagram, { cost: size() });
      expect([after.nodes, optimal]).toEqual([fewestNodes(circuit, types.split(",")), true]);
      expect(tablesOf(diagram.graph())).toEqual(tablesOf(circuit));
    }
  });

  it("keep pins and groups when exact, and claim no proof when stopped", () => {
    const diagram = okfdd.build(adder(3));
    const constraints = { pinned: [diagram.inputs[1]], groups: [["a0", "b2"]] };
    const { order } = exact.run(diagram, { cost: size(), ...constraints });
    expect(order[1]).toBe(diagram.inputs[1]);
    expect(Math.abs(order.indexOf("a0") - order.indexOf("b2"))).toBe(1);
    const budget = new Budget({ steps: 3000 });
    const stopped = exact.run(okfdd.build(multiplier(4)), { cost: size(), budget });
    expect([stopped.optimal, stopped.stopped]).toEqual([false, "steps"]);
  });
});
