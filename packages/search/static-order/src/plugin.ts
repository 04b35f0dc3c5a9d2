import type { Plugin } from "@dd/kernel";
import { dominantOutput, dscf, dscfRevised, dscfShortest } from "./dscf.ts";
import { force } from "./force.ts";
import { patternMerge } from "./pattern-merge.ts";
import { dfs, fanin, interleave } from "./traversals.ts";
import { weights } from "./weights.ts";

export const plugin: Plugin = {
  name: "@dd/static-order",
  starts: [
    dfs,
    fanin,
    weights,
    interleave,
    force,
    dscf,
    dscfShortest,
    dscfRevised,
    dominantOutput,
    patternMerge,
  ],
};
