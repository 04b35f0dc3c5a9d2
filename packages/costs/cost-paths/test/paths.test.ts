import { CircuitBuilder, parity, randomCircuit } from "@dd/circuit";
import { linear } from "@dd/cost-linear";
import { aplUnweighted, mpl, paths } from "@dd/cost-paths";
import { type Circuit, type Diagram, figuresOf, type Graph } from "@dd/kernel";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkCost } from "@dd/testkit";
import { expect, test } from "vitest";
import { plain } from "../../../../docs/examples/family-plain.mjs";

const costs = [paths(), paths({ to: "zero" }), paths({ to: "all" }), mpl(), aplUnweighted()];
const figures = (diagram: Diagram) => costs.map((cost) => cost.measure(diagram));
const storeless = (diagram: Diagram): Diagram =>
  Object.assign(Object.create(diagram), { asStore: undefined });

function diagramOf(order: string, text: string) {
  const bdd = robdd.create([...order]);
  bdd.setOutput("f", bdd.parse(text));
  return bdd;
}

/** The five figures, from a list of every path. */
function byEnumeration({ roots, children, childStart }: Graph): number[] {
  const found: { one: number; length: number }[] = [];
  const follow = (edge: number, length: number): void => {
    if (edge < 2) found.push({ one: edge, length });
    else
      for (const side of [0, 1])
        follow(children[childStart[edge >> 1] + side] ^ (edge & 1), length + 1);
  };
  for (const root of roots) follow(root, 0);
  const ones = found.filter(({ one }) => one).length;
  const lengths = found.map(({ length }) => length);
  const mean = lengths.reduce((a, b) => a + b) / found.length;
  return [ones, found.length - ones, found.length, Math.max(...lengths), mean];
}

/** A function whose paths depend on the order, XORed with `extra` further inputs. */
function widened(extra: number): Circuit {
  const builder = new CircuitBuilder(`widened by ${extra}`);
  const x = Array.from({ length: 6 + extra }, (_, index) => builder.input(`x${index}`));
  const core = builder.mux(x[0], builder.or([x[1], x[2], x[5]]), builder.and([x[3], x[4]]));
  builder.output("f", builder.xor([core, ...x.slice(6)]));
  builder.output("g", builder.and([x[1], x[7]]));
  return builder.finish();
}

test("the figures of the book's examples", () => {
  expect(figures(diagramOf("abcd", "(a | b) & c & d"))).toEqual([2, 5, 7, 4, 3]);
  expect(figures(diagramOf("abc", "a & b | !a & c"))).toEqual([2, 2, 4, 2, 2]);
  expect(figures(diagramOf("bac", "a & b | !a & c"))).toEqual([3, 3, 6, 3, 16 / 6]);
  expect(figures(diagramOf("a", "a | !a"))).toEqual([1, 0, 1, 0, 0]);
});

test("the fewest nodes and the fewest paths can need different orders", () => {
  const text = "!a&!b&!c | !a&b&d | a&b&!c&!d | a&!b&c&d";
  expect(figuresOf(diagramOf("cdba", text), paths())).toEqual({ nodes: 5, cost: 5 });
  expect(figuresOf(diagramOf("abcd", text), paths())).toEqual({ nodes: 7, cost: 4 });
});

test("a priority selector has n paths, or 2ⁿ − 1 with each datum before its selector", () => {
  const text = "a&w | !a&b&x | !a&!b&c&y | !a&!b&!c&d&z";
  expect(paths().measure(diagramOf("awbxcydz", text))).toBe(4);
  expect(paths().measure(diagramOf("waxbyczd", text))).toBe(15);
  expect(sift(diagramOf("wxyzabcd", text), { cost: paths(), converge: true }).after.cost).toBe(4);
});

test("the figures equal those of a list of all paths, with and without a store", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const diagram = robdd.build(randomCircuit({ inputs: 8, outputs: 3, seed }));
    const expected = byEnumeration(diagram.graph()).map((value) => expect.closeTo(value, 12));
    expect(figures(diagram)).toEqual(expected);
    expect(figures(storeless(diagram))).toEqual(expected);
  }
});

test.each([70, 1100])("the parity of %i inputs has 2ⁿ paths of length n", (count) => {
  const half = 2n ** BigInt(count - 1);
  const diagram = robdd.build(parity(count));
  expect(figures(diagram)).toEqual([half, half, 2n * half, count, count]);
  expect(figures(storeless(diagram))).toEqual([half, half, 2n * half, count, count]);
});

test.each(costs)("$name conforms", (cost) => {
  expect(() => checkCost(cost, { rounds: 30 })).not.toThrow();
  expect(() => checkCost(cost, { family: plain, rounds: 5 })).not.toThrow();
  expect(() => checkCost({ ...cost, moves: linear().moves }, { rounds: 10 })).not.toThrow();
});

test("tracker and probe stay exact around and beyond 2⁵³", () => {
  const circuits = [48, 49, 50, 51, 60].map(widened);
  expect(() => checkCost(paths(), { circuits })).not.toThrow();
  for (const circuit of circuits) {
    const diagram = robdd.build(circuit);
    expect(paths().measure(diagram)).toBe(paths().measure(storeless(diagram)));
  }
});

test("each refuses a diagram whose paths are not evaluations", () => {
  const bdd = diagramOf("a", "a");
  const davio = Object.assign(Object.create(bdd), { traits: { pathsAreEvaluations: false } });
  for (const cost of costs) expect(() => figuresOf(davio, cost)).toThrow(/not a single path/);
  expect(() => paths({ to: "two" })).toThrow(/not to "two"/);
});
