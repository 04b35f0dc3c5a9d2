import {
  Budget,
  collect,
  compareScores,
  createRandom,
  evaluateGraph,
  graphOf,
  linearStep,
  Store,
  swap,
} from "@dd/kernel";
import { robdd } from "@dd/robdd";
import { describe, expect, it } from "vitest";

const NAMES = ["a", "b", "c", "d", "e"];
const davio = (kind) => ({ kind, skipMask: 0, complementsHigh: 0, normalises: 1 });

/** Decomposes a truth table, whose top bit is the first variable, by each variable's type. */
function edgeOf(store, table, variable = 0) {
  if (table.length === 1) return table[0];
  const [f0, f1] = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
  const { kind } = store.tiers[variable].type;
  const low = kind === "negative-davio" ? f1 : f0;
  const high = kind === "branch" ? f1 : f0.map((bit, row) => bit ^ f1[row]);
  return store.node(variable, edgeOf(store, low, variable + 1), edgeOf(store, high, variable + 1));
}

function tablesOf(store) {
  const graph = graphOf(store, NAMES);
  const rows = Array.from({ length: 32 }, (_, row) =>
    evaluateGraph(
      graph,
      NAMES.map((_, at) => (row >> (4 - at)) & 1),
    ),
  );
  return graph.outputs.map((_, output) => rows.map((values) => +values[output]));
}

describe.each([
  ["swaps of mixed types", [undefined, davio("positive-davio"), davio("negative-davio")], [swap]],
  ["swaps and linear steps", [undefined], [swap, linearStep]],
])("%s", (_, types, moves) => {
  it("keep every function, leave no garbage and undo themselves", () => {
    const random = createRandom(11);
    for (let round = 0; round < 20; round++) {
      const store = new Store();
      for (const _name of NAMES) {
        const tier = store.tiers[store.addVariable()];
        tier.type = types[random.below(types.length)] ?? tier.type;
      }
      const tables = [1, 2, 3].map(() =>
        Array.from({ length: 32 }, () => +(random.below(4) === 0)),
      );
      for (const table of tables) store.roots.hold(edgeOf(store, table));
      collect(store);
      for (let step = 0; step < 12; step++) {
        const [move, level, before] = [
          moves[random.below(moves.length)],
          random.below(4),
          store.size,
        ];
        move(store, level);
        move(store, level);
        expect(store.size).toBe(before);
        move(store, level);
        const { size } = store;
        collect(store);
        expect(store.size).toBe(size);
        expect(tablesOf(store)).toEqual(tables);
      }
    }
  });
});

it("charges a budget's parent, and obeys its limits too", () => {
  const parent = new Budget({ steps: 100, nodes: 50 });
  const child = new Budget({ steps: 1000 }, parent);
  expect(child.spend(60)).toBe(true);
  expect([parent.steps, child.stepsLeft(), child.nodes]).toEqual([60, 40, 50]);
  expect(() => child.require(40)).toThrow(expect.objectContaining({ limit: "steps" }));
  expect(() => new Budget({ seconds: Number.NaN })).toThrow("seconds");
});

it("compares scores exactly where they are whole, and lists from the front", () => {
  expect(compareScores(2n ** 80n, 2n ** 80n + 1n)).toBe(-1);
  expect(compareScores(0.1 + 0.2, 0.3)).toBe(0);
  expect(compareScores([1, 9], [2, 0])).toBe(-1);
});

it("keeps a handle that a scope returns beside its diagram", () => {
  const bdd = robdd.create(["a"]);
  const { f } = bdd.scope(() => ({ diagram: bdd, f: bdd.input("a") }));
  expect(f.count()).toBe(1n);
});
