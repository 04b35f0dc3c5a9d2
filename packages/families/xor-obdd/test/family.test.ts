import {
  adder,
  CircuitBuilder,
  findDifference,
  hiddenWeightedBit,
  multiplexer,
  multiplier,
  randomCircuit,
} from "@dd/circuit";
import { plugin as paths } from "@dd/cost-paths";
import { size } from "@dd/cost-size";
import { Budget, createRandom, type Graph } from "@dd/kernel";
import { optimize } from "@dd/optimize";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkFamily } from "@dd/testkit";
import { areEquivalent, plugin, type XorObdd, xorObdd } from "@dd/xor-obdd";
import { describe, expect, it } from "vitest";

const STRATEGIES = [
  { apply: "standard" },
  { apply: "ite" },
  { apply: "pde" },
  { apply: "nde" },
  { apply: "mix", "davio-share": 0.5 },
  { apply: "greedy", threshold: "none" },
  { apply: "greedy", threshold: "add", davio: "nde", "davio-first": true },
];

const specimen = (seed: number) => randomCircuit({ inputs: 7, outputs: 4, gates: 45, seed });
const xorArities = ({ testOf, tests, childStart }: Graph): number[] =>
  Array.from(testOf).flatMap((test, node) =>
    tests[test]?.kind === "xor" ? [childStart[node + 1] - childStart[node]] : [],
  );

function removeXorNodes(diagram: XorObdd): void {
  for (let level = 0; level < diagram.inputs.length; level++) diagram.moveXorDown(level);
}

describe("the contracts", () => {
  it.each([{ apply: "ite" }, { apply: "pde" }])("hold under %o", (settings) => {
    checkFamily(xorObdd, { settings });
  });

  it("hold in meta form, but for a stored diagram keeping its size", () => {
    checkFamily({ ...xorObdd, load: undefined }, { settings: { apply: "nde", meta: true } });
  });

  it("refuse an unknown strategy", () => {
    const settings = { apply: "davio" };
    expect(() => xorObdd.build(specimen(1), { settings })).toThrow(/apply takes standard, ite/);
  });
});

describe.each(STRATEGIES)("a diagram built with %o", (settings) => {
  it("keeps its truth table through every move, and without XOR nodes is the ROBDD", () => {
    for (let seed = 1; seed <= 12; seed++) {
      const circuit = specimen(seed);
      const random = createRandom(seed);
      const diagram = xorObdd.build(circuit, { settings, seed });
      const moves = [
        () => diagram.swap(random.below(6)),
        () => diagram.swap(random.below(6)),
        () => diagram.moveXorUp(random.below(7)),
        () => diagram.moveXorDown(random.below(7)),
        () => diagram.jiggle({ alpha: 1 + random.below(3) / 20, seed: random.bits() }),
      ];
      for (let step = 0; step < 20; step++) {
        moves[random.below(moves.length)]();
        expect(findDifference(circuit, diagram.graph())).toBeUndefined();
        expect(diagram.graph().testOf.length - 1).toBe(diagram.size());
      }
      const bdd = robdd.build(circuit, { layout: diagram.layout() });
      expect(diagram.toRobdd().size()).toBe(bdd.size());
      removeXorNodes(diagram);
      expect(diagram.details().xorNodes).toBe(0);
      const widths = (of: { width(level: number): number }) =>
        circuit.inputs.map((_, level) => of.width(level));
      expect(widths(diagram)).toEqual(widths(bdd));
    }
  });

  it("stays right when it is sifted and jiggled at every safe point", () => {
    const circuit = randomCircuit({ inputs: 6, outputs: 3, gates: 25, seed: 5 });
    const diagram = xorObdd.create(circuit.inputs, {
      apply: settings.apply as "ite",
      dynamicJiggle: true,
      reorder: (own) => void sift(own, { cost: size() }),
      reorderAt: 0,
    });
    for (const [at, output] of diagram.addCircuit(circuit).entries())
      diagram.setOutput(circuit.outputs[at], output);
    expect(findDifference(circuit, diagram.graph())).toBeUndefined();
  });
});

describe("the swap", () => {
  it("retraces a sweep node for node, and repeats it", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const diagram = xorObdd.build(specimen(seed), { settings: { apply: "pde" } });
      const graphs = [diagram.graph()];
      for (let level = 0; level < 6; level++) {
        diagram.swap(level);
        graphs.push(diagram.graph());
      }
      for (let level = 5; level >= 0; level--) {
        diagram.swap(level);
        expect(diagram.graph()).toEqual(graphs[level]);
      }
      for (let level = 0; level < 6; level++) diagram.swap(level);
      expect(diagram.graph()).toEqual(graphs[6]);
    }
  });

  it("lets the common sifting driver shrink a badly ordered function", () => {
    const diagram = xorObdd.create(["a", "b", "c", "d", "w", "x", "y", "z"]);
    diagram.parse("(a & w | b & x) ^ (c & y | d & z)");
    expect(sift(diagram, { cost: size(), converge: true }).after.nodes).toBeLessThanOrEqual(9);
  });
});

describe("building", () => {
  it("keeps a multiplexer linear under Davio's expansion where the ROBDD is exponential", () => {
    const circuit = multiplexer(3);
    expect(robdd.build(circuit).size()).toBeGreaterThan(250);
    expect(xorObdd.build(circuit, { settings: { apply: "pde" } }).size()).toBeLessThan(40);
  });

  it.each(["nand", "nor", "sum of products"])("finds an XOR that is spelt as %s", (spelling) => {
    const builder = new CircuitBuilder();
    const [a, b, c, d] = ["a", "b", "c", "d"].map((name) => builder.input(name));
    const [f, g] = [builder.and([a, c]), builder.and([b, d])];
    const gate = (x: number, y: number) =>
      (spelling === "nor" ? builder.or([x, y]) : builder.and([x, y])) ^ 1;
    const middle = gate(f, g);
    const products = builder.or([builder.and([f, g ^ 1]), builder.and([f ^ 1, g])]);
    builder.output("y", spelling.length > 4 ? products : gate(gate(f, middle), gate(g, middle)));
    const circuit = builder.finish();
    const found = xorObdd.build(circuit);
    expect(findDifference(circuit, found.graph())).toBeUndefined();
    expect(found.details()).toMatchObject({ branchNodes: 4, xorNodes: 1, bytes: 6 * 36 });
    expect(xorObdd.build(circuit, { settings: { "detect-xor": false } }).details().xorNodes).toBe(
      0,
    );
  });

  it("flattens XOR trees, counts k operands as k − 1 nodes, and loads them back", () => {
    const diagram = xorObdd.create(["a", "b", "c", "d"], { meta: true });
    diagram.parse("((a ^ b) ^ (c ^ b)) ^ d");
    const graph = diagram.graph();
    expect(xorArities(graph)).toEqual([3]);
    expect(diagram.size()).toBe(5);
    expect(diagram.details().bytes).toBe(5 * 36 + 3 * 4);
    const saved = {
      kind: "diagram",
      name: "f",
      family: "xor-obdd",
      graph,
      layout: diagram.layout(),
      latches: [],
    } as const;
    expect(xorArities(xorObdd.load?.(saved).graph() as Graph)).toEqual([3]);
  });

  it("leaves no XOR node with an XOR child in meta form", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const circuit = specimen(seed);
      const diagram = xorObdd.build(circuit, { settings: { apply: "nde", meta: true } });
      sift(diagram, { cost: size() });
      const graph = diagram.graph();
      const isXor = (node: number) => graph.tests[graph.testOf[node]]?.kind === "xor";
      for (let node = 1; node < graph.testOf.length; node++) {
        const children = graph.children.subarray(
          graph.childStart[node],
          graph.childStart[node + 1],
        );
        expect(isXor(node) && children.some((edge) => isXor(edge >> 1))).toBe(false);
      }
      expect(diagram.size()).toBe(graph.children.length - (graph.testOf.length - 1));
      expect(findDifference(circuit, graph)).toBeUndefined();
    }
  });

  it("stops at a limit, and leaks nothing", () => {
    const circuit = multiplier(8);
    const diagram = xorObdd.create(circuit.inputs, { budget: new Budget({ nodes: 200 }) });
    expect(() => diagram.addCircuit(circuit)).toThrow(/limit of 200 nodes/);
    expect(diagram.size()).toBe(0);
  });
});

describe("the deterministic test", () => {
  it("agrees with truth tables, also where weak signatures have collided", () => {
    const verdicts = new Set<boolean>();
    for (let seed = 1; seed <= 60; seed++) {
      const circuit = specimen(seed);
      const apply = (["standard", "ite", "pde", "nde"] as const)[seed % 4];
      const weak = xorObdd.create(circuit.inputs, { apply, seed, signatureBits: 1 + (seed % 6) });
      for (const [at, output] of weak.addCircuit(circuit).entries())
        weak.setOutput(circuit.outputs[at], output);
      const right = findDifference(circuit, weak.graph()) === undefined;
      expect(areEquivalent(weak.graph(), robdd.build(circuit).graph())).toBe(right);
      expect(
        areEquivalent(xorObdd.build(circuit, { settings: { apply: "nde" } }).graph(), weak.graph()),
      ).toBe(right);
      verdicts.add(right);
    }
    expect(verdicts.size).toBe(2);
  });

  it("finds a difference on one assignment in 2⁴⁰", () => {
    const names = Array.from({ length: 40 }, (_, at) => `x${at}`);
    const graphOf = (text: string) => {
      const diagram = xorObdd.create(names);
      diagram.parse(text);
      return diagram.graph();
    };
    const parity = graphOf(names.join("^"));
    expect(areEquivalent(parity, graphOf(`${names.join("^")} ^ ${names.join("&")}`))).toBe(false);
    expect(areEquivalent(parity, graphOf(names.join("<->").concat("^ 1")))).toBe(true);
  });

  it("refuses graphs in different orders", () => {
    const circuit = adder(2);
    const other = xorObdd.build(circuit);
    other.swap(1);
    expect(() => areEquivalent(xorObdd.build(circuit).graph(), other.graph())).toThrow(/orders/);
  });
});

describe("the whole job", () => {
  const options = {
    plugins: [plugin],
    family: "xor-obdd",
    maxSteps: 3e5,
    verify: "exact",
  } as const;

  it("ends below the best ROBDD on the hidden weighted bit, and reports the error bound", () => {
    const circuit = hiddenWeightedBit(10);
    const { report } = optimize(circuit, options);
    expect(report.after.nodes).toBeLessThan(
      optimize(circuit, { maxSteps: 3e5 }).report.after.nodes,
    );
    expect(report.details?.errorBound).toBeGreaterThan(0);
    expect(report.details?.errorBound).toBeLessThan(1e-12);
  });

  it("refuses exact search and path costs, with the reason", () => {
    expect(() => optimize(adder(2), { ...options, method: "exact" })).toThrow(/no order decides/);
    const plugins = [plugin, paths];
    expect(() => optimize(adder(2), { ...options, plugins, cost: "paths" })).toThrow(/path/);
  });

  it.each([1, 1.05])("jiggles without reordering, with alpha %d", (alpha) => {
    const circuit = multiplier(4);
    const settings = { apply: "pde", alpha };
    const { report } = optimize(circuit, {
      ...options,
      method: "jiggle",
      start: "declared",
      settings,
    });
    expect(report.after.nodes).toBeLessThan(report.before.nodes);
    expect(report.order).toEqual(circuit.inputs);
  });
});
