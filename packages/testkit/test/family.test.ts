import { circuitOfGraph } from "@dd/circuit";
import { type Diagram, type Family, linearStep, type Move } from "@dd/kernel";
import { checkFamily } from "@dd/testkit";
import { expect, test } from "vitest";
import { plain } from "../../../docs/examples/family-plain.mjs";

/** The example family, with parts of each diagram replaced. */
function planted(parts: (real: Diagram) => Partial<Diagram>): Family {
  return {
    ...plain,
    build(circuit, options) {
      const real = plain.build(circuit, options);
      const wrapper = Object.create(real);
      for (const key of ["swap", "size", "width", "graph", "layout", "snapshot", "tidy"]) {
        wrapper[key] = real[key].bind(real);
      }
      return Object.assign(wrapper, parts(real));
    },
  };
}

function withMove(apply: Move["apply"]): Family {
  return planted(() => ({ moves: [{ name: "odd", scope: "adjacent", choices: () => 1, apply }] }));
}

test("the manual's example family conforms", () => {
  expect(() => checkFamily(plain)).not.toThrow();
});

const faults: [string, Family, RegExp][] = [
  [
    "a wrong function",
    planted((real) => ({ graph: () => ({ ...real.graph(), roots: real.graph().roots.fill(0) }) })),
    /the output f1 has the wrong value at x0=0 x1=0 x2=0\n {2}on: the truth table 1 /,
  ],
  [
    "a layout that is ignored",
    { ...plain, build: (circuit) => plain.build(circuit) },
    /the order of a build/,
  ],
  ["a swap that does nothing", planted(() => ({ swap() {} })), /the order after a swap/],
  ["a wrong size", planted((real) => ({ size: () => real.size() + 1 })), /size\(\) is/],
  [
    "a width by variable",
    planted((real) => ({ width: (level) => real.width(real.levelOf(level)) })),
    /width\(level\)/,
  ],
  ["a lost snapshot", planted(() => ({ snapshot: () => () => {} })), /snapshot is restored/],
  ["a false claim of independence", planted(() => ({ interacts: () => false })), /do not interact/],
  [
    "a move that changes the order",
    withMove((diagram, level) => {
      diagram.swap(level);
      return () => diagram.swap(level);
    }),
    /the order after the move odd/,
  ],
  [
    "an undo that does something else",
    withMove((diagram, level) => () => diagram.swap(level)),
    /after the undo of odd/,
  ],
  [
    "a filter that the build cannot restore",
    withMove((diagram, level) => {
      const step = () => linearStep(diagram.asStore(), level);
      step();
      return step;
    }),
    /it threw UsageError: a plain diagram cannot be built in a filter/,
  ],
  [
    "a false claim of canonicity",
    planted((real) => {
      let flipped = 0;
      return {
        swap(level) {
          real.swap(level);
          flipped = 1;
        },
        // The same functions, with every inner node negated once a swap has been made.
        graph() {
          const graph = real.graph();
          const roots = graph.roots.map((edge) => (edge > 1 ? edge ^ flipped : edge));
          const children = graph.children.map((edge) => (edge > 1 ? edge : edge ^ flipped));
          return { ...graph, roots, children };
        },
      };
    }),
    /claims to be canonical/,
  ],
  [
    "a load that forgets the order",
    {
      ...plain,
      load: ({ graph }) => plain.build(circuitOfGraph(graph)),
    },
    /the layout after load/,
  ],
  [
    "a build without limits",
    { ...plain, build: (circuit, { layout } = {}) => plain.build(circuit, { layout }) },
    /ignores its budget/,
  ],
];

test.each(faults)("catches %s", (_, family, message) => {
  expect(() => checkFamily(family, { rounds: 4 })).toThrow(message);
});

test("refuses to pass a family on no circuits", () => {
  expect(() => checkFamily(plain, { rounds: 0 })).toThrow(/no circuit/);
});
