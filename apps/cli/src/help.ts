import { type Catalogue, type DeclaredOption, declaredOptions } from "@dd/optimize";
import { table } from "./terminal.ts";

/** A heading over indented columns, or nothing if there are no rows. */
export function section(heading: string, rows: readonly (readonly string[])[]): string {
  return rows.length === 0 ? "" : `${heading}:\n${table(rows).replace(/^/gm, "  ")}`;
}

function usageOf({ key, type, choices }: DeclaredOption): string {
  if (type === "map") return `${key}.NAME=NUMBER`;
  if (type === "boolean") return `${key}=true|false`;
  return `${key}=${choices?.join("|") ?? (type === "string" ? "TEXT" : type.toUpperCase())}`;
}

/** What `--set` takes, with the parts that each option belongs to. */
export function optionsSection(catalogue: Catalogue): string {
  const entries = new Map<string, { option: DeclaredOption; owners: Set<string> }>();
  for (const option of declaredOptions(catalogue)) {
    const identity = `${usageOf(option)} ${option.summary}`;
    const entry = entries.get(identity) ?? { option, owners: new Set() };
    entries.set(identity, entry);
    entry.owners.add(option.owner.name);
  }
  const rows = [...entries.values()].flatMap(({ option, owners }) => {
    const fallback = option.default === undefined ? "" : ` (default: ${option.default})`;
    const heading = `${usageOf(option)}  [${[...owners].join(", ")}]`;
    return [[heading], [`    ${option.summary ?? ""}${fallback}`]];
  });
  return section("Plugins' options, for --set", rows);
}

/** The names that `--family`, `--cost`, `--method` and `--start` take. */
export function namesSection({ families, costs, methods, starts }: Catalogue): string {
  const row = (label: string, parts: readonly { name: string }[]): string[] => [
    label,
    [...new Set(parts.map(({ name }) => name))].join(", "),
  ];
  return section('Installed (see "ddopt plugins")', [
    row("families", families),
    row("costs", [...costs, ...families.flatMap((family) => family.costs ?? [])]),
    row("methods", [...methods, ...families.flatMap((family) => family.methods ?? [])]),
    row("starts", [{ name: "auto" }, { name: "declared" }, ...starts]),
  ]);
}

export function examplesSection(examples: Readonly<Record<string, string>>): string {
  const rows = Object.entries(examples).flatMap(([line, effect]) => [[`# ${effect}`], [line]]);
  return section("Examples", rows);
}
