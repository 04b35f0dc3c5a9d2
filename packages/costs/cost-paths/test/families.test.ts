import { bbdd } from "@dd/bbdd";
import { parity } from "@dd/circuit";
import { epl } from "@dd/cost-epl";
import { aplUnweighted, mpl, paths } from "@dd/cost-paths";
import { figuresOf } from "@dd/kernel";
import { mdd } from "@dd/mdd";
import { mtbdd } from "@dd/mtbdd";
import { okfdd } from "@dd/okfdd";
import { checkCost } from "@dd/testkit";
import { xorObdd } from "@dd/xor-obdd";
import { zdd } from "@dd/zdd";
import { expect, test } from "vitest";

const costs = [paths(), mpl(), aplUnweighted(), epl({ prices: { x1: 3 } })];

test.each([bbdd, mtbdd, mdd])("the path costs conform on $name", (family) => {
  for (const cost of costs) expect(() => checkCost(cost, { family, rounds: 3 })).not.toThrow();
});

test.each([okfdd, zdd, xorObdd])("the path costs refuse $name", (family) => {
  const diagram = family.build(parity(4));
  for (const cost of costs) expect(() => figuresOf(diagram, cost)).toThrow(/not a single path/);
});

test("where results are not truth values, all paths count and no others can", () => {
  const rows = [
    { conditions: "0-", result: "stop" },
    { conditions: "10", result: "wait" },
    { conditions: "11", result: "go" },
  ];
  const table = { kind: "table", name: "light", inputs: ["a", "b"], output: "do", rows };
  const diagram = mtbdd.buildTable(table);
  expect(paths().measure(diagram)).toBe(3);
  expect(() => figuresOf(diagram, paths({ to: "one" }))).toThrow(/count all paths/);
});

test("counts the paths to a table's true result however it is spelt", () => {
  for (const [yes, no] of [
    ["yes", "no"],
    ["Y", "N"],
    ["t", "f"],
  ]) {
    const rows = [{ conditions: "11", result: yes }];
    const table = { name: "and", inputs: ["a", "b"], output: "r", rows, otherwise: no };
    expect(paths().measure(mtbdd.buildTable({ kind: "table", ...table }))).toBe(1);
  }
});
