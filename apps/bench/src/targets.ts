import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { decodeText } from "@dd/formats";
import { InputError, UsageError } from "@dd/kernel";
import { parse } from "csv-parse/sync";
import published from "../data/published.json" with { type: "json" };
import { type Argument, argumentsOfText } from "./arguments.ts";
import { onFile, readBytes, stemOf } from "./files.ts";
import type { Target } from "./trial.ts";

const REQUIRED_COLUMNS = ["suite", "file", "arguments", "field", "rule", "target"];

/** A run of a suite, before its file is found. */
export interface TargetRow {
  readonly suite: string;
  readonly file: string;
  readonly options: readonly Argument[];
  readonly target: Target;
}

export function publishedTargets(): TargetRow[] {
  return published.flatMap(({ suite, summary, basis, field, rule, rows, arguments: common }) =>
    rows.map((row: { file: string; target: number; arguments?: string }) => ({
      suite,
      file: row.file,
      options: argumentsOfText(`${common} ${row.arguments ?? ""}`),
      target: {
        field,
        rule: rule as Target["rule"],
        value: row.target,
        basis: `${basis}: ${summary}`,
      },
    })),
  );
}

/** The rows of a CSV file with the `REQUIRED_COLUMNS`, and perhaps `basis`. */
export function readTargets(file: string): TargetRow[] {
  const text = decodeText(readBytes(file));
  const options = { columns: true, info: true, trim: true, skip_empty_lines: true } as const;
  type Line = { record: Record<string, string>; info: { lines: number } };
  const lines = onFile(file, () => parse<Line>(text, options as never) as Line[]);
  if (lines.length === 0) throw new InputError("it has no rows", { file });
  const missing = REQUIRED_COLUMNS.filter((name) => !(name in lines[0].record));
  if (missing.length > 0)
    throw new InputError(`no column ${missing.join(", ")}`, { file, line: 1 });
  return lines.map(({ record, info }) => {
    try {
      return targetRowOf(record);
    } catch (error) {
      throw new InputError((error as Error).message, { file, line: info.lines });
    }
  });
}

function targetRowOf(record: Record<string, string>): TargetRow {
  const { suite, file, field, rule, basis = "" } = record;
  const value = Number(record.target);
  if (rule !== "at most" && rule !== "equal") {
    throw new Error(`the rule must be "at most" or "equal", not "${rule}"`);
  }
  if (!(value > 0 && value < Infinity)) {
    throw new Error(`the target must be a number above 0, not "${record.target}"`);
  }
  const options = argumentsOfText(record.arguments);
  return { suite, file, options, target: { field, rule, value, basis } };
}

/** The items that bear one of some names, or all if none is given. An unknown name is an error. */
export function select<T>(
  items: readonly T[],
  what: string,
  nameOf: (item: T) => string,
  wanted: readonly string[] = [],
): readonly T[] {
  const names = [...new Set(items.map(nameOf))];
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) throw new UsageError(`no ${what} "${unknown}". There are: ${names.join(", ")}`);
  return wanted.length > 0 ? items.filter((item) => wanted.includes(nameOf(item))) : items;
}

export function selectCircuits<T extends { file: string }>(rows: readonly T[], names?: string[]) {
  return select(rows, "circuit", ({ file }) => stemOf(file), names);
}

/** Finds each file under its path in the corpus, or else the only file of that name anywhere in it. */
export function locate(corpus: string, files: readonly string[]): string[] {
  let listing: string[] | undefined;
  const paths = files.map((file) => {
    if (existsSync(join(corpus, file))) return join(corpus, file);
    listing ??= onFile(corpus, () => readdirSync(corpus, { recursive: true, encoding: "utf8" }));
    const namesakes = listing.filter((path) => basename(path) === basename(file));
    return namesakes.length === 1 ? join(corpus, namesakes[0]) : undefined;
  });
  const missing = [...new Set(files.filter((_, at) => !paths[at]))];
  if (missing.length === 0) return paths as string[];
  const more = missing.length > 5 ? ` and ${missing.length - 5} more` : "";
  const advice = "Give another --corpus, or pick circuits with --only";
  throw new UsageError(`${corpus} lacks ${missing.slice(0, 5).join(", ")}${more}. ${advice}.`);
}
