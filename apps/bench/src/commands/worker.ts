import { Command } from "commander";
import { interruption } from "../child.ts";
import { amountOption, integerOption, pluginOption } from "../flags.ts";
import type { WorkerOptions } from "../queue/serve.ts";

export function workerCommand(): Command {
  const lease = "if this worker falls silent for so long, another takes its runs";
  return new Command("worker")
    .description("do the runs that other ddbench commands put in a Redis queue")
    .requiredOption("--redis <url>", "the server, as in redis://127.0.0.1:6379")
    .addOption(integerOption("-j, --jobs <n>", "runs at a time").default(1))
    .addOption(integerOption("--memory <MiB>", "the most that a run may have", 64).default(8192))
    .addOption(amountOption("--lease <seconds>", lease).default(30))
    .addOption(pluginOption())
    .action(async (options: WorkerOptions) => {
      const { serve } = await import("../queue/serve.ts");
      await serve(options, interruption());
    });
}
