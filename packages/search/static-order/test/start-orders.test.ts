import { readFileSync } from "node:fs";
import { adder, CircuitBuilder, randomCircuit } from "@dd/circuit";
import { read } from "@dd/formats";
import { Budget, type Circuit, createRandom, type StartOrder } from "@dd/kernel";
import { robdd } from "@dd/robdd";
import * as starts from "@dd/static-order";
import { describe, expect, it } from "vitest";
import { corpus } from "#prerequisites";

const { dfs, fanin, weights, interleave, force } = starts;
const { dscf, dscfShortest, dscfRevised, dominantOutput, patternMerge } = starts;
const STRUCTURAL = [dfs, fanin, weights, interleave, force];
const FROM_COVERS = [dscf, dscfShortest, dscfRevised, dominantOutput, patternMerge];

function sizeUnder(start: StartOrder, circuit: Circuit): number {
  const budget = new Budget({ nodes: 200_000 });
  return robdd.build(circuit, { layout: { order: start.order(circuit) }, budget }).size();
}

function namesUnder(start: StartOrder, circuit: Circuit): string {
  return start
    .order(circuit)
    .map((variable) => circuit.inputs[variable])
    .join("");
}

/** One cover per output, such as `aB c` for a·¬b + c. */
function covers(inputs: string, ...outputs: string[]): Circuit {
  const builder = new CircuitBuilder();
  const literals = new Map([...inputs].map((name) => [name, builder.input(name)]));
  const literalOf = (name: string): number =>
    literals.get(name) ?? (literals.get(name.toLowerCase()) as number) ^ 1;
  for (const [index, text] of outputs.entries()) {
    const cubes = text.split(" ").map((cube) => builder.and([...cube].map(literalOf)));
    builder.output(`f${index}`, builder.or(cubes));
  }
  return builder.finish();
}

/** The same netlist with its inputs declared in a random order. */
function shuffled(circuit: Circuit, seed: number): Circuit {
  const places = createRandom(seed).shuffle([...circuit.inputs.keys()]);
  const moved = (literal: number): number =>
    (literal >> 1) - 1 in places ? 2 * places[(literal >> 1) - 1] + 2 + (literal & 1) : literal;
  const inputs = places.map((_, place) => circuit.inputs[places.indexOf(place)]);
  return { ...circuit, inputs, fanins: circuit.fanins.map(moved), roots: circuit.roots.map(moved) };
}

it.each([...STRUCTURAL, ...FROM_COVERS])("$name lists every input once, used or not", (start) => {
  const odd = [covers(""), covers("ab"), covers("abc", "", "aA", "b"), covers("abc", "a A")];
  for (const circuit of [...odd, covers("abcdef", "aB bce Ec", "f", "ac")]) {
    expect(start.order(circuit).sort()).toEqual([...circuit.inputs.keys()]);
  }
  expect(() => start.order(covers("abc", "ab bc"), { budget: new Budget({ steps: 0 }) })).toThrow(
    /steps/,
  );
});

describe.each(STRUCTURAL)("$name", (start) => {
  it("keeps an adder small that is declared as all a, then all b", () => {
    expect(sizeUnder(start, adder(32))).toBeLessThan(3500);
  });

  it("does not depend on the declared order", () => {
    const circuit = randomCircuit({ inputs: 24, outputs: 4, seed: 5 });
    expect(namesUnder(start, shuffled(circuit, 1))).toBe(namesUnder(start, circuit));
  });

  it("orders a netlist 50,000 gates deep", () => {
    const builder = new CircuitBuilder();
    const inputs = Array.from({ length: 100 }, (_, index) => builder.input(`x${index}`));
    let last = inputs[0];
    for (let gate = 1; gate < 50_000; gate++) last = builder.and([last ^ 1, inputs[gate % 100]]);
    builder.output("f", last);
    expect(new Set(start.order(builder.finish())).size).toBe(100);
  });
});

it("interleave puts a later output's inputs beside their partners", () => {
  const circuit = covers("abcdefghi", "ad be cf", "ag bh ci");
  expect(namesUnder(fanin, circuit)).toBe("adbecfghi");
  expect(namesUnder(interleave, circuit)).toBe("agdbhecif");
});

it("weights starts with the input that has the most influence", () => {
  expect(namesUnder(weights, covers("abcs", "as bs cS"))[0]).toBe("s");
});

it("force finds the tree in the shuffled clauses of a feature model", () => {
  const random = createRandom(3);
  const builder = new CircuitBuilder();
  const features = random.shuffle(Array.from({ length: 300 }, (_, at) => builder.input(`x${at}`)));
  const clauses = features.slice(1).map((child, at) => [child ^ 1, features[Math.floor(at / 3)]]);
  const gates = random.shuffle(clauses).map((clause) => builder.or(clause));
  builder.output("valid", builder.and([features[0], ...gates]));
  expect(sizeUnder(force, builder.finish())).toBeLessThan(3000);
});

it.for(["Hierons2020", "Lau2006", "Schulze2012"])(
  "force keeps the real feature model %s small",
  async (name, context) => {
    const file = corpus(context, `cnf/${name}.dimacs`);
    const circuit = (await read(readFileSync(file), { file })) as Circuit;
    expect(sizeUnder(force, shuffled(circuit, 1))).toBeLessThan(10_000);
  },
);

describe("from covers", () => {
  it.each(FROM_COVERS)("$name gives cubes that share no variable one node per input", (start) => {
    expect(sizeUnder(start, covers("abcdefghi", "adg bE cfhi"))).toBe(9);
  });

  it.each(FROM_COVERS)("$name refuses a circuit of more levels", (start) => {
    expect(() => start.order(adder(3))).toThrow(/two-level/);
  });

  it("the two tie rules count different cubes", () => {
    const circuit = covers("abcdefg", "ab ac bde bfg bdg");
    expect([dscf, dscfShortest].map((start) => namesUnder(start, circuit)[0])).toEqual(["b", "a"]);
  });

  it("the revised rule reproduces Gu's example", () => {
    expect(namesUnder(dscfRevised, covers("12345678", "43 412 57 67 58 68"))).toBe("43125678");
  });

  it("the revised rule and pattern merging keep the factors that DSCF tears apart", () => {
    const circuit = covers("1234", "13 14 23 24");
    expect([dscf, dscfRevised, patternMerge].map((s) => sizeUnder(s, circuit))).toEqual([6, 4, 4]);
  });

  it("the dominant outputs' inputs come first", () => {
    const circuit = covers("abcdefg", "a", "bcd Bce", "def Dfg");
    expect(namesUnder(dscf, circuit)[0]).toBe("a");
    expect(namesUnder(dominantOutput, circuit).at(-1)).toBe("a");
  });
});

it("force still gives an order where the budget is too small for bisection", () => {
  const builder = new CircuitBuilder();
  const inputs = Array.from({ length: 500 }, (_, at) => builder.input(`x${at}`));
  const clauses = inputs.slice(1).map((input, at) => builder.or([input, inputs[at] ^ 1]));
  builder.output("f", builder.and(clauses));
  const budget = new Budget({ steps: 150_000 });
  expect(new Set(force.order(builder.finish(), { budget })).size).toBe(500);
  expect(budget.steps).toBeGreaterThan(100_000);
});
