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

/** That what a row names works with what a column names, and whether only on few inputs. */
type Cell = readonly [row: string, column: string, few: boolean];

function matrix(heading: string, cells: readonly Cell[]): string {
  const distinct = (at: 0 | 1): string[] => [...new Set(cells.map((cell) => cell[at]))];
  const columns = distinct(1);
  const mark = (name: string, column: string): string => {
    const found = cells.filter((cell) => cell[0] === name && cell[1] === column);
    return found.length === 0 ? "-" : found.every(([, , few]) => few) ? "few" : "yes";
  };
  const rows = distinct(0).map((name) => [name, ...columns.map((column) => mark(name, column))]);
  return section(heading, [["", ...columns], ...rows]);
}

function matrices(all: readonly Combination[]): string[] {
  const working = all.filter(({ refused }) => !refused);
  const costs = working.map(({ cost, family }): Cell => [cost, family, false]);
  const methodsBy = (key: "family" | "cost"): Cell[] =>
    working.flatMap((pair) =>
      pair.methods.map((method): Cell => [method, pair[key], pair.onFewInputs.includes(method)]),
    );
  return [
    matrix("Costs by family", costs),
    matrix("Methods by family (few: only on few inputs)", methodsBy("family")),
    matrix("Methods by cost", methodsBy("cost")),
  ];
}
