import { readFileSync } from "node:fs";
import { adder, CircuitBuilder, findDifference, multiplier } from "@dd/circuit";
import { size } from "@dd/cost-size";
import { readBlif } from "@dd/formats";
import { Budget } from "@dd/kernel";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { expect, it } from "vitest";
import { corpus } from "#prerequisites";

const names = (count) => Array.from({ length: count }, (_, index) => `x${index}`);

it("counts exactly at any magnitude", () => {
  expect(robdd.create(names(1100)).parse(names(1100).join("|")).count()).toBe(2n ** 1100n - 1n);
  expect(robdd.create(names(5)).constant(true).count()).toBe(32n);
});

it("parses 100,000 terms", () => {
  const bdd = robdd.create(names(10));
  const terms = Array.from({ length: 100_000 }, (_, index) => `x${index % 10}`);
  expect(bdd.parse(terms.join(" | ")).count()).toBe(1023n);
});

it("builds, combines, counts, reorders and exports a chain of 20,000 levels", () => {
  const all = names(20_000);
  const bdd = robdd.create(all);
  const any = bdd.parse(all.join("|"));
  const odd = bdd.parse(all.join("^"));
  expect(any.and(odd).equals(odd)).toBe(true);
  expect(any.xor(odd).count()).toBe(2n ** 19_999n - 1n);
  expect(odd.exists(["x19999"]).isTrue()).toBe(true);
  expect(any.restrict({ x19999: false }).size()).toBe(19_999);
  const result = sift(bdd, { cost: size(), budget: new Budget({ steps: 3e6 }) });
  expect(result.after.nodes).toBeLessThanOrEqual(result.before.nodes);
  expect(bdd.graph().testOf.length).toBe(bdd.size() + 1);
});

it("builds a netlist 200,000 gates deep", () => {
  const builder = new CircuitBuilder();
  const inputs = names(4).map((name) => builder.input(name));
  let last = inputs[0];
  for (let gate = 0; gate < 200_000; gate++) {
    last = builder[gate % 3 ? "xor" : "or"]([last, inputs[gate % 4]]);
  }
  builder.output("f", last);
  const circuit = builder.finish();
  expect(findDifference(circuit, robdd.build(circuit).graph())).toBeUndefined();
});

it("returns to its baseline when handles go, and keeps 100,000 of them through reordering", () => {
  const bdd = robdd.create(names(12));
  const kept = bdd.parse("x0 & x6 | x1 & x7 | x2 & x8");
  const baseline = bdd.size();
  bdd.scope(() => {
    const many = Array.from({ length: 100_000 }, (_, index) =>
      kept.xor(bdd.input(`x${index % 12}`)),
    );
    const order = [...bdd.inputs];
    sift(bdd, { cost: size() });
    expect(many[99_999].xor(kept).equals(bdd.input("x3"))).toBe(true);
    bdd.setOrder(order);
  });
  expect(bdd.size()).toBe(baseline);
});

it("refuses a stale or foreign handle", () => {
  const [bdd, other] = [robdd.create(["a"]), robdd.create(["a"])];
  const stale = bdd.input("a");
  stale.dispose();
  expect(() => stale.not()).toThrow("disposed");
  expect(() => bdd.input("a").and(other.input("a"))).toThrow("another diagram");
});

it.each([{ steps: 20_000 }, { nodes: 3000 }, { seconds: 0 }, { signal: { aborted: true } }])(
  "stops inside an operation at %o, and works on afterwards",
  (limits) => {
    const circuit = multiplier(8);
    const bdd = robdd.create(circuit.inputs);
    const f = bdd.parse(circuit.inputs.map((name) => `"${name}"`).join("^"));
    bdd.budget = new Budget(limits);
    expect(() => bdd.addCircuit(circuit)).toThrow(expect.objectContaining({ code: "limit" }));
    bdd.budget = new Budget();
    expect(bdd.size()).toBe(16);
    expect(f.count()).toBe(2n ** 15n);
    expect(bdd.addCircuit(circuit)[0].count()).toBe(2n ** 14n);
  },
);

it("builds a badly declared adder by reordering on the way", () => {
  const circuit = adder(32);
  const bdd = robdd.build(circuit, { reorder: (diagram) => sift(diagram, { cost: size() }) });
  expect(bdd.size()).toBeLessThan(8000);
  expect(findDifference(circuit, bdd.graph())).toBeUndefined();
});

it("has the published sizes in the declared order", (context) => {
  for (const [name, nodes] of Object.entries({ C432: 1732, C499: 45921, C1908: 36006 })) {
    const text = readFileSync(corpus(context, `lgsynth91/${name}.blif`), "utf8");
    expect(robdd.build(readBlif(text, {})).size()).toBe(nodes);
  }
});
