import { Catalogue } from "@dd/optimize";
import { CommanderError } from "commander";
import { reportFailure } from "./failure.ts";
import { loadPlugins } from "./installation.ts";
import { createProgram } from "./program.ts";

/** Help is printed while the words are parsed, so the plugins that it lists must be loaded first. */
async function catalogueForHelp(args: string[]): Promise<Catalogue | undefined> {
  if (args[0] !== "help" && !args.includes("--help") && !args.includes("-h")) return undefined;
  const { parseArgs } = await import("node:util");
  const options = { plugin: { type: "string", multiple: true } } as const;
  const specs = parseArgs({ args, options, strict: false }).values.plugin ?? [];
  return new Catalogue(await loadPlugins(specs.filter((spec) => typeof spec === "string")));
}

async function main(args: string[]): Promise<void> {
  try {
    const program = createProgram(await catalogueForHelp(args));
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else process.exitCode = reportFailure(error);
  }
}

process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early, and the files are still to be written.
  if (code === "EPIPE") return;
  process.exitCode = reportFailure({ code: "input", message: `standard output: ${message}` });
});

await main(process.argv.slice(2));
