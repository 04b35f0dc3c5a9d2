import type { Plugin } from "@dd/kernel";
import { force } from "./force.ts";
import { dfs, fanin, interleave } from "./traversals.ts";
import { weights } from "./weights.ts";

export const plugin: Plugin = {
  name: "@dd/static-order",
  starts: [dfs, fanin, weights, interleave, force],
};
