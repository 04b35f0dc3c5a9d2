import { adder, findDifference, randomCircuit } from "@dd/circuit";
import { Budget, createRandom, orderOf } from "@dd/kernel";
import { buildWithRebuilding, combine, rebuild, transfer } from "@dd/rebuild";
import { type Bdd, robdd } from "@dd/robdd";
import { fanin, weights } from "@dd/static-order";
import { zdd } from "@dd/zdd";
import { expect, it } from "vitest";
import { Operand } from "../src/operand.ts";
import { Rebuilder } from "../src/rebuilder.ts";
import { copy } from "../src/stores.ts";

/** A random function in a diagram of its own, in a random order. */
function specimen(inputs: number, seed: number) {
  const circuit = randomCircuit({ inputs, seed });
  const order = createRandom(seed).shuffle([...circuit.inputs.keys()]);
  return robdd.create(circuit.inputs, { layout: { order } }).addCircuit(circuit)[0];
}

/** x0·x1 + x2·x3 + …, and the order with the even inputs first. */
function pairs(count: number): [Bdd, string[]] {
  const names = Array.from({ length: 2 * count }, (_, index) => `x${index}`);
  const bdd = robdd.create(names);
  bdd.parse(names.reduce((text, name, index) => text + (index % 2 ? "&" : "|") + name));
  return [bdd, [0, 1].flatMap((odd) => names.filter((_, index) => index % 2 === odd))];
}

it("gives the diagram that a fresh build in the new order gives, and keeps handles valid", () => {
  for (let seed = 0; seed < 30; seed++) {
    const circuit = randomCircuit({ inputs: 8, outputs: 3, seed });
    const order = createRandom(seed).shuffle([...circuit.inputs.keys()]);
    const bdd = robdd.build(circuit);
    const held = bdd.parse("x0 & x5 | x7");
    rebuild(
      bdd,
      order.map((input) => circuit.inputs[input]),
    );
    expect(held.equals(bdd.parse("x7 | x5 & x0"))).toBe(true);
    expect(findDifference(circuit, bdd.graph())).toBeUndefined();
    expect(bdd.graph().testOf).toEqual(robdd.build(circuit, { layout: { order } }).graph().testOf);
  }
});

it("reaches the known sizes of a sum of pairs, there and back", () => {
  const [bdd, apart] = pairs(8);
  rebuild(bdd, apart);
  expect(bdd.size()).toBe(2 ** 9 - 2);
  rebuild(bdd, bdd.inputs);
  expect(bdd.size()).toBe(16);
});

it("stays right when signatures collide and restrictions are dropped all the time", () => {
  for (let seed = 0; seed < 10; seed++) {
    const f = specimen(7, seed);
    const { store, inputs } = f.diagram;
    const operand = new Operand(store, [f.edge], new Budget());
    const newLevels = [...store.variableAt.subarray(0, 7)];
    const rebuilder = new Rebuilder(operand, newLevels, new Budget(), { modulus: 2, slack: -1e9 });
    const results = rebuilder.run();
    const bdd = robdd.create(inputs);
    const rebuilt = bdd.wrap(copy(rebuilder.store, results, bdd.store, (level) => level)[0]);
    expect(rebuilder.store.size).toBe(bdd.size());
    expect(rebuilt.equals(bdd.addCircuit(randomCircuit({ inputs: 7, seed }))[0])).toBe(true);
  }
});

it("leaves the diagram as it was when a limit strikes", () => {
  const [bdd, apart] = pairs(20);
  for (const limits of [{ nodes: 1000 }, { steps: 5000 }]) {
    expect(() => rebuild(bdd, apart, { budget: new Budget(limits) })).toThrow(/limit/);
    expect([bdd.size(), orderOf(bdd)]).toEqual([40, bdd.inputs]);
  }
});

it("lifts the last of 20,000 levels to the top", () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `x${index}`);
  const bdd = robdd.create(names);
  const all = bdd.parse(names.join("&"));
  rebuild(bdd, [...names.slice(-1), ...names.slice(0, -1)]);
  expect([bdd.size(), all.count(), bdd.variableAt(0)]).toEqual([20_000, 1n, 19_999]);
});

it("refuses a wrong order, another family, and a target that cannot take the result", () => {
  const [bdd] = pairs(1);
  expect(() => rebuild(bdd, ["x0"])).toThrow(/lacks the input "x1"/);
  expect(() => rebuild(bdd, ["x0", "x1", "x0"])).toThrow(/twice/);
  expect(() => rebuild(zdd.build(adder(1)), adder(1).inputs)).toThrow(/Shannon/);
  expect(() => transfer(bdd.input("x1"), robdd.create(["x0"]))).toThrow(/"x1"/);
  expect(() => combine(specimen(3, 1), specimen(3, 2), (a) => a, bdd)).toThrow(/empty/);
});

it("transfers a function into a diagram with other inputs that reorders itself", () => {
  for (let seed = 0; seed < 10; seed++) {
    const f = specimen(6, seed);
    const inputs = createRandom(seed + 99).shuffle(["y", ...f.diagram.inputs]);
    const target = robdd.create(inputs, { reorderAt: 0, reorder: (grown) => grown.swap(seed % 6) });
    const [direct] = target.addCircuit(randomCircuit({ inputs: 6, seed }));
    expect(transfer(f, target).equals(direct)).toBe(true);
  }
});

it("combines functions in different orders under all 16 operators", () => {
  for (let table = 0; table < 16; table++) {
    const [f, g] = [specimen(6, table), specimen(5, table + 16)];
    const operator = (a: boolean, b: boolean): boolean => ((table >> (2 * +a + +b)) & 1) === 1;
    const result = combine(f, g, operator, robdd.create());
    for (let row = 0; row < 64; row++) {
      const point = (inputs: readonly string[]) =>
        Object.fromEntries(inputs.map((name, at) => [name, ((row >> at) & 1) === 1]));
      const [a, b, both] = [f, g, result].map((each) => each.evaluate(point(each.diagram.inputs)));
      expect(both).toBe(operator(a, b));
    }
  }
});

it("rebuilds its way out of an order in which an adder cannot be built", () => {
  const circuit = adder(24);
  const create = (): Bdd => robdd.create(circuit.inputs, { budget: new Budget({ nodes: 30_000 }) });
  expect(() => create().addCircuit(circuit)).toThrow(/30000 nodes/);
  const bdd = create();
  const { rebuilds } = buildWithRebuilding(bdd, circuit, { starts: [fanin, weights], limit: 500 });
  expect(rebuilds).toBeGreaterThan(0);
  expect(bdd.size()).toBe(bdd.graph().testOf.length - 1);
  expect(findDifference(circuit, bdd.graph())).toBeUndefined();
});
