import { bbdd } from "@dd/bbdd";
import { adder, findDifference, majority, multiplexer, parity, randomCircuit } from "@dd/circuit";
import { size } from "@dd/cost-size";
import { type Cost, createRandom } from "@dd/kernel";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkCost, checkFamily } from "@dd/testkit";
import { describe, expect, it } from "vitest";
import { nodesOf, tablesOf } from "../../okfdd/test/reference.ts";

const WEAK = { settings: { reduction: "weak" } };

describe("a BBDD", () => {
  it.each(["strong", "weak"])("conforms under %s reduction", (reduction) => {
    checkFamily(bbdd, { settings: { reduction }, rounds: 40 });
  });

  it("has the nodes that the biconditional expansion defines, after any swaps", () => {
    const random = createRandom(2);
    const circuit = randomCircuit({ inputs: 7, outputs: 3 });
    const diagram = bbdd.build(circuit, WEAK);
    const types = circuit.inputs.map(() => "bS");
    for (let round = 0; round < 50; round++) {
      diagram.swap(random.below(6));
      expect(diagram.size()).toBe(nodesOf(tablesOf(circuit), diagram.layout().order, types));
    }
  });

  it("has five nodes when weak and three when strong on the paper's example", () => {
    const sizes = (["weak", "strong"] as const).map((reduction) => {
      const diagram = bbdd.create(["a", "b", "c", "d"], { reduction });
      const f = diagram.parse("a & b | (a ^ b) & !(c ^ d)");
      return [diagram.size(), f.size()];
    });
    expect(sizes).toEqual([
      [5, 5],
      [3, 3],
    ]);
  });

  it.each([3, 5, 7, 9, 31])("holds the majority of %i in (n² + 7) / 4 nodes with the leaf", (n) => {
    expect(bbdd.build(majority(n)).size() + 1).toBe((n * n + 7) / 4);
    expect(bbdd.build(majority(n), WEAK).size() + 1).toBe((n * n + 7) / 4);
  });

  it.each([2, 3, 8, 32])("holds an adder of %i bits in 3n + 1 nodes with the leaf", (n) => {
    const circuit = adder(n, { interleaved: true });
    expect(bbdd.build(circuit).size() + 1).toBe(3 * n + 1);
    expect(bbdd.build(circuit, WEAK).size() + 1).toBe(4 * n);
  });

  it("restricts, quantifies, evaluates and counts in the original inputs", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const circuit = randomCircuit({ inputs: 5, outputs: 2, seed });
      const [ours, theirs] = [bbdd, robdd].map((family) => {
        const diagram = family.create(circuit.inputs);
        const [f, g] = diagram.addCircuit(circuit);
        const results = [f.restrict({ x1: 1 }), f.andExists(g, ["x0", "x3"]), g.compose({ x2: f })];
        const point = { x0: 1, x1: 0, x2: 0, x3: 1, x4: 1 } as const;
        const facts = results.map((h) => [h.count(), h.support(), h.evaluate(point)]);
        return [facts, tablesOf(diagram.adopt(["a", "b", "c"], results).graph())];
      });
      expect(ours).toEqual(theirs);
    }
  });

  it("converts an ROBDD of any order to the diagram that a build gives", () => {
    const random = createRandom(4);
    for (let seed = 1; seed <= 30; seed++) {
      const circuit = randomCircuit({ inputs: 1 + (seed % 8), outputs: 3, seed });
      const [layout, other] = [0, 1].map(() => ({
        order: random.shuffle([...circuit.inputs.keys()]),
      }));
      for (const source of [layout, other]) {
        const converted = bbdd.fromRobdd(robdd.build(circuit, { layout: source }).graph(), {
          layout,
        });
        expect(converted.size()).toBe(bbdd.build(circuit, { layout }).size());
        expect(tablesOf(converted.graph())).toEqual(tablesOf(circuit));
      }
    }
  });

  it("converts a chain of 3,000 levels", () => {
    const names = Array.from({ length: 3000 }, (_, index) => `x${index}`);
    const bdd = robdd.create(names);
    bdd.parse(names.join(" & "));
    expect(bbdd.fromRobdd(bdd.graph()).size()).toBe(3000);
  });

  it.each(["strong", "weak"])("foretells the size at each position when %s", (reduction) => {
    checkCost(size(), { family: bbdd, settings: { reduction } });
    const random = createRandom(6);
    const circuits = [adder(4), parity(5), multiplexer(2)];
    for (let seed = 1; seed <= 40; seed++) {
      circuits.push(randomCircuit({ inputs: 7, outputs: 1 + (seed % 6), gates: seed % 14, seed }));
    }
    for (const circuit of circuits) {
      const order = random.shuffle([...circuit.inputs.keys()]);
      const diagram = bbdd.build(circuit, { layout: { order }, settings: { reduction } });
      const restore = diagram.snapshot();
      const bottom = order.length - 1;
      const reach = { top: 0, bottom, maxNodes: Infinity, growth: Infinity, slack: Infinity };
      for (let origin = 0; origin <= bottom; origin++) {
        const foretold = Array.from(diagram.probe(origin, reach).sizes);
        for (let level = origin; level > 0; level--) diagram.swap(level - 1);
        const sizes = order.map((_, level) => {
          if (level > 0) diagram.swap(level - 1);
          return diagram.size();
        });
        expect(foretold).toEqual(sizes);
        restore();
      }
    }
  });

  it("has a proxy whose tracker follows swaps", () => checkCost(bbdd.proxy as Cost));

  it("lengthens the chain when an input is added", () => {
    const diagram = bbdd.create(["a", "b"]);
    const f = diagram.parse("a & !b");
    diagram.addInput("c");
    expect(f.equals(diagram.parse("a & !b"))).toBe(true);
    expect(tablesOf(diagram.adopt(["f"], [f.or(diagram.input("c"))]).graph())).toEqual([
      "01001111",
    ]);
  });

  it("shrinks by sifting, also while it is built", () => {
    const circuit = adder(6);
    const diagram = bbdd.create(circuit.inputs, {
      reorderAt: 0,
      reorder: (grown) => sift(grown, { cost: size() }),
    });
    diagram.adopt(circuit.outputs, diagram.addCircuit(circuit));
    const { after } = sift(diagram, { cost: size(), converge: true });
    expect(after.nodes).toBeLessThan(bbdd.build(circuit).size() / 2);
    expect(findDifference(circuit, diagram.graph())).toBeUndefined();
  });
});
