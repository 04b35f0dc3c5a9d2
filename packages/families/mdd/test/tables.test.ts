import { plugin as apl } from "@dd/cost-apl";
import { createRandom, type Graph, type Table } from "@dd/kernel";
import { plugin } from "@dd/mdd";
import { optimize } from "@dd/optimize";
import { expect, it } from "vitest";

const random = createRandom(2);
const inputs = Array.from({ length: 9 }, (_, at) => `c${at}`);
const rows = random
  .shuffle([...Array(512).keys()])
  .slice(0, 40)
  .map((row) => ({
    conditions: row.toString(2).padStart(9, "0"),
    result: "abc"[random.below(3)],
    weight: 1 + random.below(5),
  }));
const table: Table = { kind: "table", name: "t", inputs, output: "result", rows };

function visitsPerRow({ roots, testOf, tests, childStart, children, leaves }: Graph): number {
  let visits = 0;
  for (const { conditions, result, weight } of rows) {
    let node = roots[0] >> 1;
    for (; testOf[node] >= 0; visits += weight) {
      const bits = tests[testOf[node]].selectors.map(([input]) => conditions[input]);
      node = children[childStart[node] + Number.parseInt(bits.join(""), 2)] >> 1;
    }
    expect(leaves[node]).toBe(result);
  }
  return visits / rows.reduce((sum, { weight }) => sum + weight, 0);
}

it.each([undefined, "none"])(
  "weighs a table's paths by its rows, with the default %s",
  (otherwise) => {
    const options = {
      plugins: [plugin, apl],
      family: "mdd",
      cost: "apl",
      maxSteps: 2e6,
      settings: { memory: 300 },
    };
    const { report, saved } = optimize({ ...table, otherwise }, options);
    expect(report.after.cost).toBeCloseTo(visitsPerRow(saved.graph), 9);
    expect(report.details?.memory).toBeLessThanOrEqual(300);
    expect(report.optimal).toBe(otherwise !== undefined);
    expect(optimize(saved, { ...options, method: "none" }).report.after).toEqual(report.after);
  },
  60_000,
);
