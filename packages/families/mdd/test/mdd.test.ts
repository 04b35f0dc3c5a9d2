import { CircuitBuilder, parity, randomCircuit, simulate } from "@dd/circuit";
import { apl, plugin as aplPlugin } from "@dd/cost-apl";
import { plugin as eplPlugin } from "@dd/cost-epl";
import { mpl } from "@dd/cost-paths";
import { type Circuit, createRandom, type Graph, type Settings } from "@dd/kernel";
import { areaTime, encodeOutputs, type Mdd, mdd, plugin } from "@dd/mdd";
import { type OptimizeOptions, optimize } from "@dd/optimize";
import { checkFamily } from "@dd/testkit";
import { describe, expect, it } from "vitest";

const PLAIN = { "complement-edges": false };
const run = (circuit: Parameters<typeof optimize>[0], options: OptimizeOptions) =>
  optimize(circuit, { plugins: [plugin, aplPlugin, eplPlugin], family: "mdd", ...options });
const wordsOf = (graph: Graph): number =>
  graph.children.length + graph.testOf.length - graph.leaves.length;

function ofTruthTable(table: number): Circuit {
  const builder = new CircuitBuilder();
  const inputs = ["x1", "x2", "x3", "x4"].map((name) => builder.input(name));
  const rows = [...Array(16).keys()].filter((row) => (table >> row) & 1);
  builder.output(
    "f",
    builder.or(rows.map((row) => builder.cube(inputs, row.toString(2).padStart(4, "0")))),
  );
  return builder.finish();
}
const THREE_OF_FOUR = ofTruthTable(0xe880);

function partitions(count: number): number[][] {
  if (count === 0) return [[]];
  return [...Array(count).keys()].flatMap((rest) =>
    partitions(rest).map((sizes) => [count - rest, ...sizes]),
  );
}
function orders(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) =>
    orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

it.each<Settings>([{}, { k: 2, "quasi-reduced": true }])(
  "keeps the contracts of a family with %o",
  (settings) => {
    expect(() => checkFamily(mdd, { settings })).not.toThrow();
  },
  60_000,
);

describe("at least three of four inputs", () => {
  const order = [0, 1, 2, 3];

  it.each([
    [[1, 1, 1, 1], 6, 18, 3.125],
    [[2, 2], 3, 15, 1.75],
    [[3, 1], 2, 12, 1.375],
    [[1, 3], 3, 21, 2],
  ])(
    "in the groups %j has %i nodes, %i words and an APL of %f",
    (partition, nodes, words, length) => {
      const diagram = mdd.build(THREE_OF_FOUR, { layout: { order, partition }, settings: PLAIN });
      expect([diagram.size(), diagram.memory(), apl().measure(diagram)]).toEqual([
        nodes,
        words,
        length,
      ]);
    },
  );

  it("takes least memory in the groups 3 and 1", () => {
    expect(mdd.build(THREE_OF_FOUR, { settings: PLAIN }).partition()).toEqual([3, 1]);
  });

  it("has four nodes as a quasi-reduced MDD(2)", () => {
    const diagram = mdd.build(THREE_OF_FOUR, {
      settings: { ...PLAIN, k: 2, "quasi-reduced": true },
    });
    expect([diagram.size(), apl().measure(diagram)]).toEqual([4, 2]);
    expect(areaTime(diagram)[1]).toEqual({ k: 2, nodes: 4, area: 32, time: 2 });
    const chosen = mdd.build(THREE_OF_FOUR, { settings: { ...PLAIN, "choose-k": "area-time" } });
    expect(chosen.partition()).toEqual([4]);
  });

  it("has a front of two partitions", () => {
    const { report } = run(THREE_OF_FOUR, { cost: "memory", settings: { ...PLAIN, front: true } });
    expect(report.details?.front).toEqual([
      { memory: 12, apl: 1.375, partition: [3, 1] },
      { memory: 17, apl: 1, partition: [4] },
    ]);
  });

  it("fits no budget below 12 words, and says so", () => {
    for (const cost of ["apl", "memory"]) {
      const settings = { ...PLAIN, memory: 11 };
      expect(() => run(THREE_OF_FOUR, { cost, settings })).toThrow(
        /least memory found is 12 words/,
      );
    }
  });

  it("refuses a partition that does not add up", () => {
    expect(() => mdd.build(THREE_OF_FOUR, { layout: { order, partition: [3, 2] } })).toThrow(
      /add up to the 4/,
    );
  });
});

it("reproduces Nagayama's census of all functions of four variables", () => {
  const images = orders([0, 1, 2, 3]).flatMap((order) =>
    [...Array(16).keys()].map((flips) =>
      [...Array(16).keys()].map((row) =>
        order.reduce((sum, from, to) => sum | ((((row ^ flips) >> from) & 1) << to), 0),
      ),
    ),
  );
  const seen = new Set<number>();
  const [binary, wide]: Record<number, number>[] = [{}, {}];
  let ratios = 0;
  for (let table = 0; table < 65536; table++) {
    if (seen.has(table)) continue;
    const before = seen.size;
    for (const rows of images) {
      const image = rows.reduce((sum, row, at) => sum | (((table >> row) & 1) << at), 0);
      seen.add(image).add(image ^ 0xffff);
    }
    const count = seen.size - before;
    const [narrow, grouped] = [{ k: 1 }, {}].map((settings) => {
      const { report } = run(ofTruthTable(table), {
        cost: "memory",
        method: "exact",
        start: "declared",
        settings: { ...PLAIN, ...settings },
      });
      expect(report.optimal).toBe(true);
      return Number(report.after.cost);
    });
    binary[narrow] = (binary[narrow] ?? 0) + count;
    wide[grouped] = (wide[grouped] ?? 0) + count;
    ratios += count * (narrow ? grouped / narrow : 1);
  }
  expect(binary).toEqual({
    0: 2,
    3: 8,
    6: 48,
    9: 364,
    12: 3168,
    15: 12440,
    18: 22488,
    21: 20346,
    24: 6672,
  });
  expect(wide).toEqual({
    0: 2,
    3: 8,
    5: 60,
    8: 672,
    9: 200,
    10: 2440,
    11: 5936,
    12: 22112,
    14: 5280,
    15: 28826,
  });
  expect(ratios / 65536).toBeCloseTo(0.72, 2);
}, 120_000);

describe.each([1, 2, 3])("on random circuit %i", (seed) => {
  const probabilities = { x0: 0.2, x3: 0.9 };

  it("exact search finds the best of all orders and partitions", () => {
    const circuit = randomCircuit({ inputs: 5, outputs: 3, gates: 30, seed });
    const all = orders([0, 1, 2, 3, 4]).flatMap((order) =>
      partitions(5).map((partition) => {
        const diagram = mdd.build(circuit, { layout: { order, partition } });
        return {
          memory: wordsOf(diagram.graph()),
          size: diagram.size(),
          apl: apl({ probabilities }).measure(diagram),
        };
      }),
    );
    const memory = Math.min(...all.map((figures) => figures.memory)) + 4 * seed;
    for (const cost of ["memory", "apl", "size"] as const) {
      const { report, saved } = run(circuit, {
        cost,
        method: "exact",
        settings: { memory, probability: probabilities },
      });
      const least = Math.min(
        ...all.filter((figures) => figures.memory <= memory).map((figures) => figures[cost]),
      );
      expect(report.after.cost).toBeCloseTo(least, 9);
      expect(wordsOf(saved.graph)).toBeLessThanOrEqual(memory);
    }
  }, 60_000);

  it("the figures kept through swaps equal those of the graph", () => {
    const circuit = randomCircuit({ inputs: 14, outputs: 6, gates: 90, seed });
    const prices = seed === 3 ? { x1: 3 } : {};
    const settings = { probability: probabilities, price: prices };
    const general = apl({ probabilities, prices });
    const diagram = mdd.build(circuit);
    const definition = mdd.costs?.find(({ name }) => name === "apl");
    const cost = definition?.create({ settings, cost: () => general }).prepare?.(diagram, () => {});
    const random = createRandom(seed);
    let checked = 0;
    for (let step = 0; step < 300; step++) {
      diagram.swap(random.below(13));
      expect(diagram.memory()).toBe(wordsOf(diagram.graph()));
      const length = Number(cost?.measure(diagram));
      if (length < Infinity) expect(length).toBeCloseTo(general.measure(diagram), 9);
      if (length < Infinity) checked++;
    }
    expect(checked).toBeGreaterThan(20);
  });

  it.each(["auto", "sift", "window"])("%s stays within the memory, and keeps pins", (method) => {
    const circuit = randomCircuit({ inputs: 16, outputs: 6, gates: 90, seed });
    const memory = mdd.build(circuit).memory();
    const { report, diagram } = run(circuit, {
      cost: "apl",
      method,
      settings: { memory },
      pinned: ["x2"],
      maxSteps: 2e5,
    });
    expect((diagram as Mdd).memory()).toBeLessThanOrEqual(memory);
    expect(report.after.cost).toBeCloseTo(apl().measure(diagram), 9);
    expect(report.after.cost).toBeLessThanOrEqual(Number(report.before.cost));
    expect(report.order[2]).toBe("x2");
  });
});

it("encodes several outputs as one function of further inputs", () => {
  const circuit = randomCircuit({ inputs: 6, outputs: 5, gates: 40, seed: 4 });
  const encoded = encodeOutputs(circuit);
  expect(encoded.inputs.slice(6)).toEqual(["select0", "select1", "select2"]);
  const random = createRandom(1);
  const words = circuit.inputs.map(() => random.bits());
  for (let code = 0; code < 8; code++) {
    const selectors = [0, 1, 2].map((bit) => -((code >> bit) & 1));
    expect(simulate(encoded, [...words, ...selectors])[0]).toBe(
      simulate(circuit, words)[code] ?? 0,
    );
  }
});

it("claims no proof for a cost that does not choose the partition", () => {
  const run = (settings: Settings) =>
    optimize(parity(4), { family: mdd, cost: mpl(), method: "exact", settings }).report;
  const [free, whole] = [run({}), run({ k: 4 })];
  expect(whole).toMatchObject({ optimal: true, after: { cost: 1 } });
  expect(free.after.cost).toBeGreaterThan(1);
  expect(free.optimal).toBe(false);
});
