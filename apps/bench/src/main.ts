import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { argumentsOfWords } from "./arguments.ts";
import { speedCommand } from "./commands/speed.ts";
import { suiteCommand } from "./commands/suite.ts";
import { note } from "./terminal.ts";

const BAD_INPUT = 2;
const EXIT_CODES: Readonly<Record<string, number>> = {
  input: BAD_INPUT,
  usage: BAD_INPUT,
  plugin: BAD_INPUT,
  limit: 3,
};
const INTERNAL_ERROR = 70;
const INTERRUPTED = 130;

/** What follows `--` is for `ddopt`. */
async function main(words: string[]): Promise<void> {
  const cut = words.includes("--") ? words.indexOf("--") : words.length;
  const overrides = argumentsOfWords(words.slice(cut + 1));
  const program = new Command("ddbench")
    .description("Compares decision-diagram families, costs and ordering methods.")
    .version(manifest.version)
    .exitOverride();
  const commands = [suiteCommand(overrides), speedCommand()];
  for (const command of commands) program.addCommand(command.exitOverride());
  await program.parseAsync(words.slice(0, cut), { from: "user" });
}

function exitCodeOf(error: Error & { code?: string }): number {
  if (error instanceof CommanderError) return error.exitCode && BAD_INPUT;
  if (error.name === "AbortError") return INTERRUPTED;
  const expected = EXIT_CODES[error.code ?? ""];
  if (expected) note(`ddbench: ${error.message}`);
  else console.error("ddbench: internal error:", error);
  return expected ?? INTERNAL_ERROR;
}

await main(process.argv.slice(2)).catch((error) => {
  process.exitCode = exitCodeOf(error);
});
