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
    rule("no-cycles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } }),
  ],
  options: {
    exclude: { path: "^(packages|apps)/.*/(dist|test|bin)/" },
    doNotFollow: { path: "node_modules" },
    tsConfig: { fileName: `${__dirname}/tsconfig.packages.json` },
    tsPreCompilationDeps: true,
  },
};
