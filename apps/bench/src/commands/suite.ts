import { dirname } from "node:path";
import { UsageError } from "@dd/kernel";
import { Command } from "commander";
import type { Argument } from "../arguments.ts";
import { type CampaignFlags, runCampaign, withCampaignOptions } from "../campaign.ts";
import { stemOf } from "../files.ts";
import { listOption } from "../flags.ts";
import {
  locate,
  publishedTargets,
  readTargets,
  select,
  selectCircuits,
  type TargetRow,
} from "../targets.ts";
import { printResult, tableOf } from "../terminal.ts";
import { encloseFile } from "../trial.ts";

interface SuiteFlags extends CampaignFlags {
  readonly corpus?: string;
  readonly targets?: string;
  readonly only?: string[];
  readonly list?: boolean;
}

export function suiteCommand(overrides: readonly Argument[]): Command {
  const command = new Command("suite")
    .description("run benchmark files against published figures")
    .usage("[suites...] [options] [-- ddopt options]")
    .argument("[suites...]", "the suites to run (default: all)")
    .option("--corpus <folder>", "the benchmark files (default: beside --targets)")
    .option("--targets <file>", "a CSV file of runs, instead of the published figures")
    .addOption(listOption("--only <circuits>", "only these circuits, as in C432,alu4"))
    .option("--list", "list the suites and their sources, and run nothing");
  return withCampaignOptions(command).action(async (suites: string[], flags: SuiteFlags) => {
    const all = flags.targets ? readTargets(flags.targets) : publishedTargets();
    const ofSuites = select(all, "suite", ({ suite }) => suite, suites);
    const rows = selectCircuits(ofSuites, flags.only);
    if (flags.list) return list(rows, flags);
    const corpus = flags.corpus ?? (flags.targets && dirname(flags.targets));
    if (!corpus) throw new UsageError("give the folder of the benchmark files with --corpus");
    const files = rows.map(({ file }) => file);
    const paths = locate(corpus, files);
    const requests = rows.map(({ file, ...row }, at) => ({
      ...row,
      circuit: stemOf(file),
      input: encloseFile(paths[at]),
    }));
    await runCampaign(suites.join("+") || "suite", requests, overrides, flags);
  });
}

function list(rows: readonly TargetRow[], { json }: SuiteFlags): void {
  const lines = [...new Set(rows.map(({ suite }) => suite))].map((suite) => {
    const own = rows.filter((row) => row.suite === suite);
    return [suite, own.length, own[0].target.basis];
  });
  printResult(json, { rows }, [tableOf({ headings: ["suite", "rows", "source"], lines })]);
}
