import { readFileSync } from "node:fs";
import { plugin as eplPlugin } from "@dd/cost-epl";
import { writeJavaScript } from "@dd/emit";
import { readCsv, readPla, tableOf } from "@dd/formats";
import { createRandom, evaluateGraph, type Leaf, type SavedDiagram, type Table } from "@dd/kernel";
import { mtbdd, plugin } from "@dd/mtbdd";
import { type OptimizeOptions, optimize } from "@dd/optimize";
import { describe, expect, it } from "vitest";
import { corpus } from "#prerequisites";

const plugins = [plugin, eplPlugin];
const run = (table: Parameters<typeof optimize>[0], options: OptimizeOptions = {}) =>
  optimize(table, { plugins, maxSteps: 3e5, ...options });

function tableWith(count: number, rows: Table["rows"], otherwise?: Leaf): Table {
  const inputs = Array.from({ length: count }, (_, at) => `c${at}`);
  return { kind: "table", name: "t", inputs, output: "result", rows, otherwise };
}

/** Runs the generated code on each row, and returns the mean number of inputs that it read. */
async function testsPerRow(saved: SavedDiagram, { inputs, rows }: Table): Promise<number> {
  const module = await import(`data:text/javascript,${encodeURIComponent(writeJavaScript(saved))}`);
  let reads = 0;
  for (const { conditions, result } of rows) {
    const get = (_: object, name: string) => ++reads && conditions[inputs.indexOf(name)] === "1";
    expect(module.default(new Proxy({}, { get }))).toBe(result);
  }
  return reads / rows.length;
}

describe("a table's diagram", () => {
  it.each([1, 2, 3, 4, 5, 6])("obeys random rules %i on every input that they cover", (seed) => {
    const random = createRandom(seed);
    const wanted = new Map<number, Leaf>();
    const rows: Table["rows"][number][] = [];
    for (let tries = 0; tries < 60; tries++) {
      const conditions = Array.from({ length: 7 }, () => "01-01"[random.below(5)]).join("");
      const covered = [...Array(128).keys()].filter((vector) =>
        [...conditions].every((bit, at) => bit === "-" || Number(bit) === ((vector >> at) & 1)),
      );
      const result = ["a", 0, false][random.below(3)];
      if (covered.some((vector) => (wanted.get(vector) ?? result) !== result)) continue;
      for (const vector of covered) wanted.set(vector, result);
      rows.push({ conditions, result });
    }
    const otherwise = seed % 3 === 0 ? "none" : undefined;
    const method = ["auto", "sift", "exact"][(seed >> 1) & 3] ?? "anneal";
    const { saved, report } = run(tableWith(7, rows, otherwise), {
      method,
      cost: seed % 2 ? "size" : "epl",
    });
    expect(report.after.cost).toBeLessThanOrEqual(Number(report.before.cost));
    if (!otherwise) expect(report.optimal).toBe(false);
    for (let vector = 0; vector < 128; vector++) {
      const [found] = evaluateGraph(
        saved.graph,
        Array.from({ length: 7 }, (_, at) => (vector >> at) & 1),
      );
      expect(found).toBe(wanted.get(vector) ?? otherwise ?? found);
    }
  });

  it("tests only what tells the rows apart, unless there is a default", () => {
    const rows = ["000", "011", "101", "110"].map((conditions) => ({
      conditions,
      result: conditions[1],
    }));
    expect(run(tableWith(3, rows)).report.after.nodes).toBe(1);
    expect(run(tableWith(3, rows, "odd")).report.after.nodes).toBe(5);
  });

  it("has no node for one result, or for no rows", () => {
    expect(run(tableWith(2, [{ conditions: "01", result: "x" }])).saved.graph.leaves).toEqual([
      "x",
    ]);
    expect(run(tableWith(2, [])).report.after.nodes).toBe(0);
  });

  it("refuses rows that contradict each other", () => {
    const rows = [
      { conditions: "1-", result: "a" },
      { conditions: "-1", result: "b" },
    ];
    expect(() => mtbdd.buildTable(tableWith(2, rows))).toThrow(/"a" and "b" contradict/);
  });

  it("finds the few inputs that matter among 60, in 5,000 rows", () => {
    const random = createRandom(1);
    const rows = Array.from({ length: 5000 }, () => {
      const bits = Array.from({ length: 60 }, () => random.below(2));
      return {
        conditions: bits.join(""),
        result: bits[41] ? bits[7] + bits[58] : 3 + (bits[13] ^ bits[30]),
      };
    });
    expect(run(tableWith(60, rows), { maxSteps: 1e7 }).report.after.nodes).toBe(7);
  }, 60_000);

  it("keeps pinned inputs on their levels, and resumes with its don't-cares", () => {
    const rows = ["000", "011", "101", "110"].map((conditions) => ({
      conditions,
      result: conditions[0],
    }));
    const first = run(tableWith(3, rows), { method: "none" });
    expect(run(first.saved).report.after.nodes).toBe(1);
    expect(run(tableWith(3, rows), { pinned: ["c1"] }).report.order[1]).toBe("c1");
  });
});

describe("a table's path cost", () => {
  const oneOf = (weights: number[]): Table =>
    tableOf(
      ["a", "b", "c"].map((name, at) => ({
        a: at === 0,
        b: at === 1,
        c: at === 2,
        n: weights[at],
        name,
      })),
      { result: "name", weight: "n" },
    );
  const length = (table: Table, settings = {}) =>
    run(table, { cost: "epl", settings }).report.after.cost;

  it("weighs the rows alike, or by their weights", () => {
    expect(length(oneOf([1, 1, 1]))).toBeCloseTo(5 / 3);
    expect(length(oneOf([1, 8, 1]))).toBeCloseTo(1.2);
  });

  it("takes prices and probabilities", () => {
    expect(length(oneOf([1, 8, 1]), { price: { b: 100 } })).toBeCloseTo(1.9);
    expect(length(oneOf([1, 8, 1]), { probability: { c: 0.9 } })).toBeCloseTo(1.1);
  });

  it("sends half of a row each way where it has either value", () => {
    const rows = [
      { conditions: "1-", result: "a" },
      { conditions: "00", result: "b" },
      { conditions: "01", result: "c" },
    ];
    const settings = { price: { c0: 10 } };
    const { report } = run(tableWith(2, rows), {
      cost: "epl",
      settings,
      method: "none",
      start: ["c1", "c0"],
    });
    expect(report.after.cost).toBeCloseTo(11);
    expect(length(tableWith(2, rows), settings)).toBeCloseTo(10 + 2 / 3);
  });
});

it("uses a PLA's don't-cares only on request", () => {
  const pla = readPla(".i 3\n.o 2\n111 10\n100 10\n101 -1\n110 -0\n0-1 0-\n111 0-\n.e\n");
  expect(run(pla).report.after.nodes).toBe(5);
  expect(run(pla, { settings: { "dont-cares": true }, verify: "exact" }).report.after.nodes).toBe(
    2,
  );
});

it("beats the known figures on the event-reduce table", async (context) => {
  const table = await readCsv(readFileSync(corpus(context, "tables/event-reduce.csv"), "utf8"));
  expect(run(table, { maxSteps: 3e7 }).report.after.nodes).toBeLessThanOrEqual(35);
  const { saved, report } = run(table, { cost: "epl", maxSteps: 1.5e7 });
  const tests = await testsPerRow(saved, table);
  expect(tests).toBeLessThanOrEqual(4.5);
  expect(tests).toBeCloseTo(Number(report.after.cost), 6);
}, 120_000);
