import { adder, comparator, findDifference, randomCircuit } from "@dd/circuit";
import { size } from "@dd/cost-size";
import { Budget, orderOf } from "@dd/kernel";
import {
  anneal,
  blockSift,
  exactWindows,
  genetic,
  groupSift,
  iteratedSift,
  permuteWindows,
  portfolio,
  sift,
  symmetricSift,
} from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { describe, expect, it } from "vitest";

const brief = (search, options) => (diagram, given) => search(diagram, { ...options, ...given });
const SEARCHES = Object.entries({
  sift,
  symmetricSift,
  groupSift,
  blockSift,
  permuteWindows,
  exactWindows: brief(exactWindows, { width: 5 }),
  anneal: brief(anneal, { passes: 20 }),
  genetic: brief(genetic, { rounds: 10 }),
  iteratedSift: brief(iteratedSift, { rounds: 10 }),
  portfolio: (diagram, options) =>
    portfolio(diagram, { budget: new Budget({ steps: 1e6 }), ...options }),
});
const measured = { name: "measured", measure: (diagram) => diagram.size() };
const widest = {
  name: "widest",
  measure: (diagram) => Math.max(...diagram.inputs.map((_, level) => diagram.width(level))),
};
const sample = (seed, inputs = 12) => randomCircuit({ inputs, outputs: 3, seed });

function leastSize(circuit) {
  const orders = (rest) =>
    rest.length
      ? rest.flatMap((first) =>
          orders(rest.filter((other) => other !== first)).map((tail) => [first, ...tail]),
        )
      : [[]];
  return Math.min(
    ...orders([...circuit.inputs.keys()]).map((order) =>
      robdd.build(circuit, { layout: { order } }).size(),
    ),
  );
}

describe.each(SEARCHES)("%s", (_, search) => {
  it.each([size(), widest])("lowers $name, keeps the functions and reports the truth", (cost) => {
    let gained = 0;
    for (let seed = 1; seed <= 4; seed++) {
      const diagram = robdd.build(sample(seed));
      const { before, after, order } = search(diagram, { cost, seed });
      const fresh = robdd.build(sample(seed), { layout: diagram.layout() });
      expect(after).toEqual({ nodes: fresh.size(), cost: cost.measure(fresh) });
      expect(order).toEqual(orderOf(fresh));
      expect(after.cost).toBeLessThanOrEqual(before.cost);
      expect(findDifference(sample(seed), diagram.graph())).toBeUndefined();
      gained += before.cost - after.cost;
    }
    expect(gained).toBeGreaterThan(0);
  });

  it("keeps pins on their levels and groups together", () => {
    const groups = [
      ["x0", "x7", "x9"],
      ["x2", "x11"],
    ];
    const { order } = search(robdd.build(sample(2)), {
      cost: size(),
      pinned: ["x4", "x11"],
      groups,
    });
    expect([order[4], order[11]]).toEqual(["x4", "x11"]);
    for (const group of groups) {
      const levels = group.map((name) => order.indexOf(name));
      expect(Math.max(...levels) - Math.min(...levels)).toBe(group.length - 1);
    }
  });

  it("holds its best result when a limit strikes", () => {
    const circuit = adder(7);
    for (const steps of [0, 300, 2000]) {
      const diagram = robdd.build(circuit);
      const seen = [diagram.size()];
      const onProgress = ({ nodes }) => seen.push(nodes);
      const result = search(diagram, { cost: size(), budget: new Budget({ steps }), onProgress });
      expect(result.stopped).toBe("steps");
      expect(diagram.size()).toBe(Math.min(...seen));
      expect(findDifference(circuit, diagram.graph())).toBeUndefined();
    }
  });

  it.each([[[]], [["a"]]])("accepts the inputs %j", (inputs) => {
    const bdd = robdd.create(inputs);
    bdd.parse(inputs[0] ?? "1");
    expect(search(bdd, { cost: size() }).after.nodes).toBe(inputs.length);
  });
});

it("sifts to the same order by probe as by trial swaps", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const run = (cost) => sift(robdd.build(sample(seed)), { cost, growth: Infinity }).after;
    expect(run(size()).nodes).toBe(run(measured).nodes);
  }
});

it("finds the optimum with a window as wide as the diagram, and with the portfolio", () => {
  for (let seed = 1; seed <= 4; seed++) {
    const circuit = sample(seed, 6);
    const least = leastSize(circuit);
    for (const search of [permuteWindows, exactWindows, portfolio]) {
      const options = {
        cost: size(),
        width: 6,
        converge: false,
        budget: new Budget({ steps: 1e6 }),
      };
      expect(search(robdd.build(circuit), options).after.nodes).toBe(least);
    }
  }
});

it("moves variables past a pin", () => {
  const bdd = robdd.create(["a", "b", "p", "c", "d"]);
  bdd.parse("a & c | b & d");
  expect(sift(bdd, { cost: size(), pinned: ["p"] }).after.nodes).toBe(4);
});

it("never gives a worse result for more work, and one result for one seed", () => {
  const run = (steps) =>
    portfolio(robdd.build(sample(9, 22)), { cost: size(), budget: new Budget({ steps }) });
  const sizes = [1e4, 1e5, 4e5, 2e6].map((steps) => run(steps).after.nodes);
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  expect(run(4e5).order).toEqual(run(4e5).order);
});

it("returns the rival that wins", () => {
  const circuit = comparator(9);
  const good = robdd.build(circuit, {
    layout: { order: [...circuit.inputs.keys()].sort((a, b) => (a % 9) - (b % 9)) },
  });
  const result = portfolio(robdd.build(circuit), {
    cost: size(),
    rivals: [good],
    budget: new Budget({ steps: 1 }),
  });
  expect(result.diagram).toBe(good);
});

it("names what is wrong with pins, groups and costs", () => {
  const run = (options) => () => sift(robdd.build(sample(1)), { cost: size(), ...options });
  expect(run({ pinned: ["y"] })).toThrow('no input named "y"');
  expect(run({ groups: [["x0", "x1"], ["x1"]] })).toThrow("in two groups");
  expect(run({ pinned: ["x0", "x5"], groups: [["x0", "x5"]] })).toThrow("keeps both");
  expect(run({ cost: { name: "odd", measure: () => Number.NaN } })).toThrow('plugin "odd"');
});

it("claims no proof for an optimum that it has not kept", () => {
  const prove = (diagram, options) => {
    const result = sift(diagram, options);
    return { ...result, after: { nodes: 1e9, cost: result.after.cost - 1 }, optimal: true };
  };
  const result = portfolio(robdd.build(adder(3)), { cost: size(), prove });
  expect(result).toMatchObject({ optimal: false, stopped: "nodes" });
});
