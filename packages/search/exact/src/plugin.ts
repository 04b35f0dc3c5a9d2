import type { Method, OptionDeclaration, Plugin } from "@dd/kernel";
import { exact } from "./exact.ts";
import { BOUNDS, DEFAULTS, DIRECTIONS, type Tuning } from "./options.ts";

const EPSILON = 0.5;

const ENGINE: Record<string, OptionDeclaration> = {
  direction: {
    type: "string",
    summary: "the end of the order that exact search fills first",
    choices: DIRECTIONS,
    default: DEFAULTS.direction,
  },
  symmetry: {
    type: "boolean",
    summary: "try only one order of symmetric variables",
    default: DEFAULTS.symmetry,
  },
  "exact-memory": {
    type: "number",
    summary: "the memory that exact search may take, in MiB",
    min: 1,
    default: DEFAULTS.memory,
  },
};

const BOUNDED: typeof ENGINE = {
  ...ENGINE,
  bounds: {
    type: "string",
    summary: "the lower bounds of exact search",
    choices: BOUNDS,
    default: DEFAULTS.bounds,
  },
};

const APPROXIMATE: typeof ENGINE = {
  ...BOUNDED,
  epsilon: {
    type: "number",
    summary: "settle for a cost within 1 + epsilon of the optimum",
    min: 0,
    default: EPSILON,
  },
  reopen: {
    type: "boolean",
    summary: "expand a state again as soon as a cheaper way to it is found",
    default: DEFAULTS.reopen,
  },
};

function method(name: string, summary: string, options: typeof ENGINE, preset: Partial<Tuning>) {
  const run: Method["run"] = (diagram, { settings = {}, ...search }) => {
    const set = Object.keys(options).filter((key) => settings[key] !== undefined);
    const tuning = set.map((key) => [key.replace("exact-", ""), settings[key]]);
    return exact(diagram, { ...search, ...preset, ...Object.fromEntries(tuning) });
  };
  return { name, summary, options, run };
}

export const plugin: Plugin = {
  name: "exact",
  methods: [
    method("exact", "the proven optimum, by the best search for the cost and family", BOUNDED, {}),
    method("friedman-supowit", "the optimum by dynamic programming over all subsets", ENGINE, {
      bounds: "none",
    }),
    method("branch-and-bound", "the optimum by branch and bound, as FizZ and JANUS", BOUNDED, {}),
    method("astar", "the optimum by A*", BOUNDED, { strategy: "astar" }),
    method("weighted-astar", "within 1 + epsilon of the optimum, by weighted A*", APPROXIMATE, {
      strategy: "astar",
      epsilon: EPSILON,
    }),
    method("focal", "within 1 + epsilon of the optimum, by focal search", APPROXIMATE, {
      strategy: "focal",
      epsilon: EPSILON,
    }),
    method("exhaustive", "the optimum by trying every order", {}, { strategy: "exhaustive" }),
  ],
};
