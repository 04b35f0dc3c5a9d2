import type { Plugin } from "@dd/kernel";
import { aplUnweighted, mpl } from "./lengths.ts";
import { ENDS, type PathsOptions, paths } from "./paths.ts";

export const plugin: Plugin = {
  name: "@dd/cost-paths",
  costs: [
    {
      name: "paths",
      summary: "Paths to 1, summed over outputs: the cubes of a disjoint cover",
      options: {
        paths: { type: "string", choices: ENDS, default: "one", summary: "The paths to count" },
      },
      create: ({ settings }) => paths({ to: settings.paths as PathsOptions["to"] }),
    },
    { ...mpl(), summary: "Tests on the longest path" },
    { ...aplUnweighted(), summary: "Tests on a path, with all paths weighed alike" },
  ],
};
