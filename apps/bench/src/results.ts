import { join } from "node:path";
import { InputError } from "@dd/kernel";
import { stringify } from "csv-stringify/sync";
import { isFile, readBytes } from "./files.ts";
import type { Machine } from "./machine.ts";
import { type Row, ratioOf, type Score, standingOf } from "./row.ts";
import type { Cell, Sheet } from "./terminal.ts";

/** What `results.json` holds. */
export interface Results {
  readonly format: "ddbench-1";
  readonly command: readonly string[];
  readonly date: string;
  readonly scores: readonly Score[];
  readonly rows: readonly Row[];
}

/** Reads a `results.json`, given as itself or as its folder. */
export function readResults(path: string): Results {
  const file = isFile(join(path, "results.json")) ? join(path, "results.json") : path;
  const text = readBytes(file).toString();
  try {
    const results: Results = JSON.parse(text);
    if (results.format === "ddbench-1" && results.rows.every(({ id }) => id)) return results;
  } catch {
    // It is reported below, like JSON of another kind.
  }
  throw new InputError("not a results.json of ddbench", { file });
}

const rounded = (value: number | undefined, digits: number): Cell =>
  value === undefined ? undefined : Number(value.toFixed(digits));

const COLUMNS = {
  suite: (row) => row.suite,
  circuit: (row) => row.circuit,
  arguments: (row) => row.arguments,
  result: (row) => row.result,
  nodes: (row) => row.report?.after.nodes,
  apl: (row) => row.apl,
  target: (row) => row.target?.value,
  ratio: (row) => rounded(ratioOf(row), 4),
  standing: standingOf,
  optimal: (row) => row.report?.optimal,
  verdict: (row) => row.verdict,
  status: (row) => row.status,
  seconds: (row) => rounded(row.seconds, 2),
  cpuSeconds: (row) => rounded(row.report?.cpuSeconds, 2),
  peakMiB: (row) => row.report && Math.round(row.report.peakMemoryBytes / 2 ** 20),
  family: (row) => row.report?.family,
  cost: (row) => row.report?.cost,
  method: (row) => row.report?.method,
  seed: (row) => row.report?.seed,
  shuffle: (row) => row.shuffle,
  overrides: (row) => row.overrides,
  timeoutSeconds: (row) => row.timeoutSeconds,
  memoryMiB: (row) => row.memoryMiB,
  message: (row) => row.message,
  basis: (row) => row.target?.basis,
} satisfies Record<string, (row: Row) => Cell>;

export type Column = keyof typeof COLUMNS;

/** The figures of a row that people read first. */
export const FIGURES: readonly Column[] = [
  ...(["result", "nodes", "apl", "target", "ratio", "standing"] as const),
  ...(["optimal", "verdict", "status", "seconds"] as const),
];

export function sheetOf(rows: readonly Row[], headings: readonly Column[]): Sheet {
  return { headings, lines: rows.map((row) => headings.map((name) => COLUMNS[name](row))) };
}

export function scoreSheet(scores: readonly Score[]): Sheet {
  const lines = scores.map(({ suite, score, rows, scored, met }) => {
    const gap = scored < rows ? `leaves out ${rows - scored} without a result` : "";
    return [suite, rounded(score, 4), rows, met, gap];
  });
  return { headings: ["suite", "score", "rows", "met", "note"], lines };
}

/** Every column, then the machine's. A cell that a spreadsheet would compute gets a leading `'`. */
export function csvOf(rows: readonly Row[]): string {
  const { headings, lines } = sheetOf(rows, Object.keys(COLUMNS) as Column[]);
  const facts = Object.keys(rows[0].machine) as (keyof Machine)[];
  const records = lines.map((line, at) => [...line, ...facts.map((key) => rows[at].machine[key])]);
  return stringify([[...headings, ...facts], ...records], {
    escape_formulas: true,
    cast: { boolean: String },
  });
}
