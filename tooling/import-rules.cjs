const PACKAGE = "^(packages/(?:families|costs|search|logic)/[^/]+|packages/[^/]+|apps/[^/]+)/src/";
const rule = (name, from, to) => ({ name, severity: "error", from, to });

/** Who may import whom. `docs/architecture.md` gives the reasons. */
module.exports = {
  forbidden: [
    rule("kernel-imports-nothing", { path: "^packages/kernel/" }, { pathNot: "^packages/kernel/" }),
    rule("packages-run-in-browsers", { path: "^packages/" }, { dependencyTypes: ["core"] }),
    rule("packages-import-no-app", { path: "^packages/" }, { path: "^apps/" }),
    rule(
      "searches-know-no-family-or-cost",
      { path: "^packages/search/" },
      { path: "^packages/(families|costs|optimize)/" },
    ),
    rule(
      "families-extend-only-families",
      { path: "^packages/families/" },
      { path: "^packages/", pathNot: "^packages/(kernel|families)/" },
    ),
    rule(
      "costs-extend-only-costs",
      { path: "^packages/costs/" },
      { path: "^packages/", pathNot: "^packages/(kernel|costs)/" },
    ),
    rule(
      "only-public-names",
      { path: PACKAGE },
      { path: "^(packages|apps)/", pathNot: ["^$1/", "/src/index\\.ts$"] },
    ),
    // The rules above go by source paths, and would pass over an import that leads anywhere else.
    rule("ours-resolve-to-sources", {}, { path: "^@dd/|^(packages|apps)/.*/dist/" }),
    rule("no-cycles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } }),
  ],
  options: {
    exclude: { path: "^(packages|apps)/.*/(test|bin)/" },
    doNotFollow: { path: "node_modules|/dist/" },
    tsConfig: { fileName: `${__dirname}/tsconfig.packages.json` },
    tsPreCompilationDeps: true,
  },
};
