import { UsageError } from "@dd/kernel";
import { Command } from "commander";
import { changesOf, pairRows } from "../changes.ts";
import { amountOption, jsonOption } from "../flags.ts";
import { readResults } from "../results.ts";
import type { Row } from "../row.ts";
import { geometricMean } from "../statistics.ts";
import { printResult, shown, tableOf } from "../terminal.ts";

interface DiffFlags {
  readonly tolerance?: number;
  readonly slowdown: number;
  readonly json?: boolean;
}

export function diffCommand(): Command {
  const slowdown = "report CPU times that differ by more than this factor";
  return new Command("diff")
    .description("show the regressions between two result files; exit with 1 if there are any")
    .argument("<before>", "a results.json, or its folder")
    .argument("<after>", "another")
    .addOption(amountOption("--tolerance <percent>", "ignore results that move no further"))
    .addOption(amountOption("--slowdown <factor>", slowdown).default(1.5))
    .addOption(jsonOption())
    .action(diff);
}

function diff(before: string, after: string, { tolerance = 0, slowdown, json }: DiffFlags): void {
  const { pairs, removed, added } = pairRows(readResults(before).rows, readResults(after).rows);
  if (pairs.length === 0) throw new UsageError(`${before} and ${after} have no run in common`);
  const thresholds = { tolerance: tolerance / 100, slowdown };
  const changes = pairs.flatMap(([old, row]) => changesOf(old, row, thresholds));
  const regressions = changes.filter(({ kind }) => kind === "regression");
  const improvements = changes.filter(({ kind }) => kind === "improvement");
  const ratio = geometricMean(
    pairs.flatMap(([old, row]) => (old.result && row.result ? row.result / old.result : [])),
  );

  const headings = ["kind", "suite", "circuit", "what", "before", "after", "arguments"] as const;
  const lines = [...regressions, ...improvements].map((each) => headings.map((key) => each[key]));
  const labelOf = (row: Row): string => `${row.suite} ${row.circuit} ${row.arguments}`.trim();
  const alone = { removed: removed.map(labelOf), added: added.map(labelOf) };
  const facts = [
    `Runs compared: ${pairs.length}`,
    `only before: ${removed.length}`,
    `only after: ${added.length}`,
    `regressions: ${regressions.length}`,
    `results after ÷ before: ${shown(ratio)}`,
  ];
  printResult(json, { compared: pairs.length, ratio, regressions, improvements, ...alone }, [
    tableOf({ headings, lines }),
    facts.join("; "),
  ]);
  if (regressions.length > 0) process.exitCode = 1;
}
