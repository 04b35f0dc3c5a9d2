import type { BuildOptions, Plugin } from "@dd/kernel";
import { type KroneckerFamily, kroneckerFamily } from "@dd/okfdd";
import { type BiKroneckerType, Bkfdd, type BkfddOptions } from "./bkfdd.ts";
import { methodsWith } from "./methods.ts";

interface BkfddFamily extends KroneckerFamily<BiKroneckerType, Bkfdd> {
  create(inputs?: readonly string[], options?: BkfddOptions): Bkfdd;
}

const base = kroneckerFamily<BiKroneckerType, Bkfdd>(
  "bkfdd",
  "Bi-Kronecker functional decision diagram: Shannon or Davio, on an input or a comparison",
  (inputs = [], options: BkfddOptions & BuildOptions = {}) => {
    const chains = options.chains ?? (options.settings?.chains as boolean | undefined);
    return new Bkfdd(inputs, { ...options, chains });
  },
);

export const bkfdd: BkfddFamily = {
  ...base,
  options: {
    ...base.options,
    chains: {
      type: "boolean",
      summary: "Chain reduction: a node may compare its input with one further down its atom",
      default: false,
    },
  },
  methods: base.methods?.flatMap(methodsWith),
};

export const plugin: Plugin = { name: "@dd/bkfdd", families: [bkfdd] };
