import { adder, CircuitBuilder, circuitOfGraph } from "@dd/circuit";
import { apl, walsh } from "@dd/cost-apl";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkCost } from "@dd/testkit";
import { expect, test } from "vitest";

function diagramOf(order: string, text: string) {
  const bdd = robdd.create([...order]);
  bdd.setOutput("f", bdd.parse(text));
  return bdd;
}

test.each([
  ["abcd", "a&b&c | a&b&d | a&c&d | b&c&d", 3.125],
  ["abcd", "d & (c | b & a)", 2.875],
  ["dcba", "d & (c | b & a)", 1.875],
  ["abcd", "a&d | b&d | c", 2.875],
  ["acbd", "a&d | b&d | c", 2.625],
  ["bca", "a & (b | c)", 2.25],
  ["bac", "a & (b | c)", 2.25],
  ["abc", "a & (b | c)", 1.75],
])("has the thesis's value in the order %s for %s", (order, text, expected) => {
  expect(apl().measure(diagramOf(order, text))).toBe(expected);
});

test("has the thesis's values under unequal probabilities", () => {
  const cost = apl({ probabilities: { a: 0.4, b: 0.7, c: 0.2 } });
  expect(cost.measure(diagramOf("bca", "a & (b | c)"))).toBeCloseTo(2.06, 12);
  expect(cost.measure(diagramOf("bac", "a & (b | c)"))).toBeCloseTo(2.12, 12);
});

test("sums over outputs", () => {
  const bdd = diagramOf("ab", "a ^ b");
  bdd.setOutput("g", bdd.parse("a & b"));
  expect(apl().measure(bdd)).toBe(3.5);
});

test("conforms", () => {
  expect(() => checkCost(apl({ probabilities: { x1: 0.9 } }))).not.toThrow();
});

test("sifts to the thesis's optimum", () => {
  expect(sift(diagramOf("abcd", "a&d | b&d | c"), { cost: apl() }).after.cost).toBe(1.875);
});

test("the Walsh order is the thesis's, with a and b tied", () => {
  const order = walsh.order(circuitOfGraph(diagramOf("abcd", "a&d | b&d | c").graph()));
  expect(order.slice(0, 2)).toEqual([2, 3]);
  expect(order.toSorted()).toEqual([0, 1, 2, 3]);
});

test("the sampled Walsh order finds the deciding inputs among many", () => {
  const builder = new CircuitBuilder();
  const x = Array.from({ length: 30 }, (_, index) => builder.input(`x${index}`));
  builder.output("f", builder.or([builder.and([builder.xor(x.slice(0, 28)), x[28]]), x[29] ^ 1]));
  expect(walsh.order(builder.finish()).slice(0, 2)).toEqual([29, 28]);
});

test("where the spectrum is flat, the Walsh order keeps an adder small", () => {
  const circuit = adder(32);
  expect(robdd.build(circuit, { layout: { order: walsh.order(circuit) } }).size()).toBeLessThan(
    2e4,
  );
});
