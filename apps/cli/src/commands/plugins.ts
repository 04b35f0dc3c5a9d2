import type { Described } from "@dd/kernel";
import { Catalogue, type Combination, combinations, declaredOptions } from "@dd/optimize";
import type { CommandDefinition } from "../command.ts";
import { optionsSection, section } from "../help.ts";
import { loadPlugins } from "../installation.ts";
import { print } from "../terminal.ts";

interface Part extends Described {
  readonly extensions?: readonly string[];
  /** The family that alone has it. */
  readonly family?: string;
}

export const pluginsCommand: CommandDefinition = {
  name: "plugins",
  summary: "list what is installed, and what combines with what",
  examples: {
    "ddopt plugins": "families, costs, methods, formats and their options",
    "ddopt plugins --plugin ./my-cost.mjs": "the same with a plugin of your own",
  },
  async run(_, flags) {
    const plugins = await loadPlugins(flags.plugin);
    const catalogue = new Catalogue(plugins);
    const result = {
      plugins: plugins.map(({ name }) => name),
      families: catalogue.families.map(describe),
      costs: withFamilies(catalogue, "costs").map(describe),
      methods: withFamilies(catalogue, "methods").map(describe),
      starts: catalogue.starts.map(describe),
      readers: catalogue.readers.map(describe),
      writers: catalogue.writers.map(describe),
      options: declaredOptions(catalogue),
      combinations: combinations(catalogue),
    };
    print(flags, result, () => [
      section("Families (--family)", result.families.map(row)),
      section("Costs (--cost)", result.costs.map(row)),
      section("Methods (--method)", result.methods.map(row)),
      section("Start orders (--start)", result.starts.map(row)),
      section("Formats read (--format)", result.readers.map(row)),
      section("Formats written (-o)", result.writers.map(row)),
      optionsSection(catalogue),
      ...matrices(result.combinations),
    ]);
  },
};

/** The general parts, then those that only a family has. */
function withFamilies(catalogue: Catalogue, kind: "costs" | "methods"): Part[] {
  const general: readonly Part[] = catalogue[kind];
  const own = catalogue.families.flatMap((family) =>
    (family[kind] ?? []).map((part) => ({ ...part, family: family.name })),
  );
  return [...general, ...own.filter((part) => !general.some(({ name }) => name === part.name))];
}

function describe({ name, summary, extensions, family }: Part): Part {
  return { name, summary, extensions, family };
}

function row({ name, summary = "", extensions, family }: Part): string[] {
  const text = family ? `${summary} (${family} only)` : summary;
  return extensions ? [name, extensions.join(" "), text] : [name, text];
}

function matrices(all: readonly Combination[]): string[] {
  const working = all.filter(({ refused }) => !refused);
  const matrix = (heading: string, pairs: readonly (readonly [string, string])[]): string => {
    const columns = [...new Set(pairs.map(([, column]) => column))];
    const works = (name: string, column: string): string =>
      pairs.some((pair) => pair[0] === name && pair[1] === column) ? "yes" : "-";
    const names = [...new Set(pairs.map(([name]) => name))];
    const rows = names.map((name) => [name, ...columns.map((column) => works(name, column))]);
    return section(heading, [["", ...columns], ...rows]);
  };
  const methodsBy = (key: "family" | "cost") =>
    working.flatMap((pair) => pair.methods.map((method) => [method, pair[key]] as const));
  return [
    matrix(
      "Costs by family",
      working.map(({ cost, family }) => [cost, family]),
    ),
    matrix("Methods by family", methodsBy("family")),
    matrix("Methods by cost", methodsBy("cost")),
  ];
}
