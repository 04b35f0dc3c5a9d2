import { type OptionDeclaration, type Settings, UsageError } from "@dd/kernel";
import { EXPANSIONS, type Expansion } from "./synthesis.ts";

/** Where XOR nodes are placed while functions are built. */
export interface Strategy {
  /**
   * How conjunctions are expanded. `mix` takes Davio's expansion at random, and `greedy` where it
   * gives the smaller result. The default is `ite`, which adds no XOR node of its own.
   */
  readonly apply?: Expansion | "mix" | "greedy";
  /** The expansion that `mix` and `greedy` set against `ite`. The default is `pde`. */
  readonly davio?: "pde" | "nde";
  /** How often `mix` takes Davio's expansion. The default is 0.1. */
  readonly davioShare?: number;
  /** Whether `greedy` begins with Davio's expansion rather than with `ite`. */
  readonly davioFirst?: boolean;
  /**
   * `greedy` tries the other expansion only if the first result is larger than `thresholdFactor`
   * times the larger operand (`max`, the default) or the two together (`add`).
   */
  readonly threshold?: "none" | "max" | "add";
  /** The default is 1. */
  readonly thresholdFactor?: number;
  /** Whether XORs that a netlist spells in other gates become XOR nodes. The default is true. */
  readonly detectXor?: boolean;
  /** Whether to jiggle each time that the diagram has doubled. */
  readonly dynamicJiggle?: boolean;
  /** Whether graphs and sizes are those of flattened meta-XOR nodes. */
  readonly meta?: boolean;
}

/** The fields of `Strategy`, as `--set` spells them. */
export const OPTIONS: Readonly<Record<string, OptionDeclaration>> = {
  apply: {
    type: "string",
    summary: "How conjunctions place XOR nodes",
    choices: [...EXPANSIONS, "mix", "greedy"],
    default: "ite",
  },
  davio: {
    type: "string",
    summary: "The expansion that mix and greedy set against ite",
    choices: ["pde", "nde"],
    default: "pde",
  },
  "davio-share": {
    type: "number",
    summary: "How often mix takes the Davio expansion",
    min: 0,
    max: 1,
    default: 0.1,
  },
  "davio-first": { type: "boolean", summary: "Let greedy begin with Davio", default: false },
  threshold: {
    type: "string",
    summary: "The operand size past which greedy tries the other expansion",
    choices: ["none", "max", "add"],
    default: "max",
  },
  "threshold-factor": { type: "number", summary: "Scales that threshold", min: 0, default: 1 },
  "detect-xor": { type: "boolean", summary: "Find XORs spelt in other gates", default: true },
  "dynamic-jiggle": { type: "boolean", summary: "Jiggle while building", default: false },
  meta: { type: "boolean", summary: "Flatten trees of XOR nodes", default: false },
};

function fieldOf(key: string): keyof Strategy {
  return key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as keyof Strategy;
}

export function strategyOf(settings: Settings = {}): Strategy {
  return Object.fromEntries(Object.keys(OPTIONS).map((key) => [fieldOf(key), settings[key]]));
}

/** Checks a strategy, and fills in its defaults. */
export function complete(strategy: Strategy): Required<Strategy> {
  const entries = Object.entries(OPTIONS).map(([key, option]) => {
    const { type, choices, min = 0, max = Infinity } = option;
    const value = strategy[fieldOf(key)] ?? option.default;
    const fits = typeof value === "number" ? value >= min && value <= max : true;
    if (typeof value !== type || !fits || choices?.includes(String(value)) === false) {
      const wanted =
        choices?.join(", ") ?? (type === "number" ? `${min} to ${max}` : "true, false");
      throw new UsageError(`the option ${key} takes ${wanted}, not ${value}`);
    }
    return [fieldOf(key), value];
  });
  return Object.fromEntries(entries);
}
