import { findDifference, triangleParity } from "@dd/circuit";
import { createRandom, evaluateGraph } from "@dd/kernel";
import { okfdd } from "@dd/okfdd";
import { robdd } from "@dd/robdd";
import { areEquivalent, type XorFunction, xorObdd } from "@dd/xor-obdd";
import { describe, expect, it } from "vitest";
import { multiply, Points, productTable } from "../src/store/signature.ts";

const NAMES = ["a", "b", "c", "d", "e"];
const POINTS = Array.from({ length: 32 }, (_, point) =>
  Object.fromEntries(NAMES.map((name, at) => [name, ((point >> at) & 1) === 1])),
);
const tableOf = (f: Pick<XorFunction, "evaluate">) => POINTS.map((point) => f.evaluate(point));

function expression(random: ReturnType<typeof createRandom>, depth = 4): string {
  if (depth === 0) return `${random.below(2) ? "!" : ""}${NAMES[random.below(5)]}`;
  return `(${expression(random, depth - 1)} ${"&|^"[random.below(3)]} ${expression(random, depth - 1)})`;
}

describe("signatures", () => {
  it("multiply in GF(2³¹)", () => {
    expect(multiply(productTable(2 ** 30), 2)).toBe(9);
    expect(multiply(productTable(0x12345678), 0x0abcdef1)).toBe(0x446ec19f);
  });

  it("have the thesis's error bound", () => {
    expect(new Points(100, 1).errorBound(1e7) / 5.0e-9).toBeCloseTo(1, 1);
  });
});

describe.each(["standard", "ite", "pde", "nde", "mix", "greedy"] as const)("under %s", (apply) => {
  it("every operation agrees with the ROBDD's", () => {
    const random = createRandom(3);
    for (let round = 0; round < 15; round++) {
      const texts = [0, 1, 2].map(() => expression(random));
      const layout = { order: random.shuffle([0, 1, 2, 3, 4]) };
      const diagram = xorObdd.create(NAMES, { apply, layout });
      const bdd = robdd.create(NAMES);
      const [f, g, h] = texts.map((text) => diagram.parse(text));
      const [p, q, r] = texts.map((text) => bdd.parse(text));
      const pairs = [
        [f.and(g), p.and(q)],
        [f.or(g.not()), p.or(q.not())],
        [f.xor(g), p.xor(q)],
        [f.ite(g, h), p.ite(q, r)],
        [f.restrict({ b: true, d: 0 }), p.restrict({ b: true, d: 0 })],
        [f.compose({ a: g, c: h }), p.compose({ a: q, c: r })],
        [f.exists(["a", "d"]), p.exists(["a", "d"])],
        [f.forall(["c"]), p.forall(["c"])],
        [diagram.addEsop(f.toEsop()), p],
      ] as const;
      for (const [found, wanted] of pairs) {
        expect(tableOf(found)).toEqual(tableOf(wanted));
        expect(found.count()).toBe(wanted.count());
        expect(found.equals(f)).toBe(wanted.equals(p));
      }
    }
  });
});

describe("reduction", () => {
  it("applies the rules for equal, complementary and constant operands", () => {
    const diagram = xorObdd.create(NAMES);
    const f = diagram.parse("a & b | c");
    expect(f.xor(f).isFalse()).toBe(true);
    expect(f.xor(f.not()).isTrue()).toBe(true);
    expect(f.xor(diagram.constant(true)).equals(f.not())).toBe(true);
  });

  it("drops a branch by the extended rule, and a variable that cancels", () => {
    const sizeOf = (text: string) => xorObdd.create(NAMES).parse(text).size();
    expect(sizeOf("(a ? b : c) ^ (a ? d : b)")).toBe(5);
    expect(sizeOf("(a ? b : c) ^ (a ? c : b)")).toBe(3);
  });
});

describe("conversions", () => {
  it.each(["pD", "nD"])("at most double an OKFDD of type %s", (types) => {
    const circuit = triangleParity(5);
    const source = okfdd.build(circuit, { settings: { types } });
    const diagram = xorObdd.create(circuit.inputs);
    diagram.setOutput(circuit.outputs[0], diagram.addGraph(source.graph())[0]);
    expect(diagram.size()).toBeLessThanOrEqual(2 * source.size());
    expect(findDifference(circuit, diagram.graph())).toBeUndefined();
    expect(areEquivalent(diagram.graph(), source.graph())).toBe(true);
  });

  it("list the cubes of an ESOP", () => {
    const f = xorObdd.create(NAMES).parse("a & !b ^ c & d");
    expect(new Set(f.toEsop())).toEqual(
      new Set([
        { a: true, b: false },
        { c: true, d: true },
      ]),
    );
  });

  it("copy an ROBDD node for node, and read one in another order", () => {
    const bdd = robdd.create(NAMES, { layout: { order: [2, 0, 4, 1, 3] } });
    const f = bdd.parse("a ^ b ^ (c ? d : e)");
    expect(xorObdd.fromRobdd?.(bdd.graph(), { layout: bdd.layout() }).size()).toBe(bdd.size());
    expect(tableOf(xorObdd.create(NAMES).addGraph(bdd.graph())[0])).toEqual(tableOf(f));
  });
});

describe("handles", () => {
  it("free their nodes, and throw once stale or foreign", () => {
    const diagram = xorObdd.create(NAMES);
    const kept = diagram.scope(() => diagram.parse("a ^ b & c").and(diagram.parse("d | e")));
    expect(diagram.size()).toBe(kept.size());
    expect(() => kept.and(xorObdd.create(NAMES).input("a"))).toThrow(/another diagram/);
    kept.dispose();
    expect(diagram.size()).toBe(0);
    expect(() => kept.not()).toThrow(/disposed/);
  });

  it("work on 20,000 levels, and on as many XOR nodes on one level", () => {
    const names = Array.from({ length: 20_000 }, (_, at) => `x${at}`);
    const diagram = xorObdd.create(names);
    const f = diagram.scope(() => {
      const parity = names.reduce(
        (sum, name) => sum.xor(diagram.input(name)),
        diagram.constant(false),
      );
      const all = names.reduceRight(
        (rest, name) => diagram.input(name).and(rest),
        diagram.constant(true),
      );
      return [parity.and(diagram.input("x0")), all.and(diagram.input("x19999").not())];
    });
    diagram.swap(0);
    expect(f[1].isFalse()).toBe(true);
    expect(
      evaluateGraph(
        diagram.graph(),
        names.map((_, at) => at < 3),
      ),
    ).toEqual([true, false]);
  });
});
