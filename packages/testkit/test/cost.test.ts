import type { Cost, Diagram, Profile, Reach, Tracker } from "@dd/kernel";
import { checkCost } from "@dd/testkit";
import { expect, test } from "vitest";
import { plain } from "../../../docs/examples/family-plain.mjs";

/** Probes by real swaps, and takes them back. */
function probe(diagram: Diagram, level: number, { top, bottom }: Reach): Profile<number> {
  const restore = diagram.snapshot();
  for (let at = level; at > top; at--) diagram.swap(at - 1);
  const sizes = new Array(top).fill(0).concat(diagram.size());
  for (let at = top; at < bottom; at++) {
    diagram.swap(at);
    sizes.push(diagram.size());
  }
  restore();
  return { top, bottom, sizes, costs: sizes, steps: 1 };
}

/** The number of nodes with every optional part, of which some are replaced. */
function nodes(
  parts: Partial<Cost> = {},
  tracking: (diagram: Diagram) => Partial<Tracker> = () => ({}),
): Cost {
  return {
    name: "nodes",
    measure: (diagram) => diagram.size(),
    share: () => ({ perNode: () => 1 }),
    track: (diagram) => ({
      value: () => diagram.size(),
      bound: () => 0,
      probe: (level, reach) => probe(diagram, level, reach),
      ...tracking(diagram),
    }),
    ...parts,
  };
}

function probing(change: (profile: Profile<number>, level: number) => Partial<Profile>): Cost {
  return nodes({}, (diagram) => ({
    probe(level, reach) {
      const profile = probe(diagram, level, reach);
      return { ...profile, ...change(profile, level) };
    },
  }));
}

test("accepts a cost with every part, and one with none", () => {
  expect(() => checkCost(nodes(), { family: plain })).not.toThrow();
  const top: Cost = { name: "top", measure: (diagram) => [diagram.width(0), 1n] };
  expect(() => checkCost(top, { family: plain })).not.toThrow();
});

let calls = 0;
const faults: [string, Cost, RegExp][] = [
  ["NaN", nodes({ measure: () => Number.NaN }), /returned NaN/],
  ["a measure that drifts", nodes({ measure: () => calls++ }), /a second measure/],
  [
    "a measure that throws",
    nodes({ measure: () => JSON.parse("{") }),
    /plugin "nodes": it threw SyntaxError/,
  ],
  [
    "a tracker that misses a level",
    nodes({}, (diagram) => {
      let value = diagram.size();
      return {
        value: () => value,
        before: (level) => (value -= diagram.width(level)),
        after: (level) => (value += diagram.width(level)),
      };
    }),
    /the tracker's value is \d+, but measure gives \d+\n.*\n {2}after: track, swap/,
  ],
  ["a bound above the truth", nodes({}, (d) => ({ bound: () => d.size() })), /the bound (up|down)/],
  [
    "a probe with a wrong cost",
    probing(({ costs }) => ({ costs: Array.from(costs).reverse() })),
    /the cost at level \d by the probe/,
  ],
  [
    "a probe with a wrong size",
    probing(({ sizes }) => ({ sizes: Array.from(sizes, (size) => size + 1) })),
    /the size at level \d by the probe/,
  ],
  ["a probe that gives up", probing((_, level) => ({ bottom: level })), /for no reason/],
  [
    "a probe that changes the diagram",
    nodes({}, (diagram) => ({ probe: (level) => void (level > 0 && diagram.swap(0)) })),
    /the layout after a probe/,
  ],
  ["a wrong share", nodes({ share: () => ({ perVisit: () => 1 }) }), /sum of the levels' shares/],
  ["a negative share", nodes({ share: () => ({ perNode: () => -1 }) }), /may not be negative/],
  [
    "an undo that does not restore the value",
    nodes({
      track: undefined,
      moves: [
        { name: "odd", scope: "adjacent", choices: () => 1, apply: (d, at) => () => d.swap(at) },
      ],
    }),
    /after odd is undone/,
  ],
  ["a cost that refuses all", nodes({ refuses: () => "no" }), /refuses every plain tried: no/],
];

test.each(faults)("catches %s", (_, cost, message) => {
  expect(() => checkCost(cost, { family: plain })).toThrow(message);
});
