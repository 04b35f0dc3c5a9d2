import { UsageError } from "@dd/kernel";
import { Command } from "commander";
import { interruption } from "../child.ts";
import { type Reading, stopwatchFor } from "../eval/stopwatch.ts";
import { readCircuit, stemOf, withScratch } from "../files.ts";
import { amountOption, integerOption, jsonOption } from "../flags.ts";
import { describeMachine, thisMachine } from "../machine.ts";
import { note, printResult, tableOf } from "../terminal.ts";

interface EvalFlags {
  readonly timeLimit: number;
  readonly seconds: number;
  readonly seed: number;
  readonly cc: string;
  readonly json?: boolean;
}

export function evalCommand(): Command {
  return new Command("eval")
    .description("time the generated JavaScript and C, beside the netlist's gates in a row")
    .argument("<files...>", "circuits")
    .addOption(amountOption("--time-limit <seconds>", "the search for each diagram").default(5))
    .addOption(amountOption("--seconds <seconds>", "the CPU time of each timing").default(0.5))
    .addOption(integerOption("--seed <n>", "the seed of the input vectors", 0).default(1))
    .option("--cc <program>", "the C compiler", "cc")
    .addOption(jsonOption())
    .action(evaluateAll);
}

async function* timings(file: string, flags: EvalFlags, folder: string, signal: AbortSignal) {
  const { anonymous, evaluatorsOf } = await import("../eval/evaluators.ts");
  const circuit = anonymous(await readCircuit(file));
  if (circuit.inputs.length === 0) throw new UsageError(`${file} has no inputs to vary`);
  const stopwatch = stopwatchFor(circuit, { ...flags, folder, signal });
  const timeOf = (reading: Reading) =>
    typeof reading === "string" ? undefined : reading.nanoseconds;
  for await (const { javascript, c, ...figures } of evaluatorsOf(circuit, flags.timeLimit)) {
    note(`${stemOf(file)}: ${figures.form}`);
    const readings = [await stopwatch.javascript(javascript), await stopwatch.c(c)];
    const [javascriptNs, cNs] = readings.map(timeOf);
    const checks = readings.flatMap((reading) => (typeof reading === "string" ? [] : reading));
    const agrees = checks.length > 0 ? checks.every((check) => check.agrees) : undefined;
    const message = readings.filter((reading) => typeof reading === "string").join("; ");
    yield { circuit: stemOf(file), ...figures, javascriptNs, cNs, agrees, message };
  }
}

async function evaluateAll(files: string[], flags: EvalFlags): Promise<void> {
  const signal = interruption();
  const rows = await withScratch(async (folder) => {
    const all = [];
    for (const file of files) {
      for await (const row of timings(file, flags, folder, signal)) all.push(row);
    }
    return all;
  });
  const headings = ["circuit", "form", "size", "steps", "JavaScript ns", "C ns", "agrees", "note"];
  const machine = thisMachine();
  printResult(flags.json, { seed: flags.seed, machine, rows }, [
    tableOf({ headings, lines: rows.map(Object.values) }),
    describeMachine(machine),
  ]);
  if (rows.some(({ agrees }) => agrees === false)) process.exitCode = 1;
}
