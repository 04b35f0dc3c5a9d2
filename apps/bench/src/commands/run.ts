import { Command } from "commander";
import type { Argument } from "../arguments.ts";
import { type CampaignFlags, runCampaign, withCampaignOptions } from "../campaign.ts";
import { stemOf } from "../files.ts";
import { amountOption, listOption } from "../flags.ts";
import { encloseFile } from "../trial.ts";

const AXES = {
  family: "families",
  cost: "costs",
  method: "methods",
  start: "start orders",
  seed: "seeds",
} as const;

type Axis = keyof typeof AXES;
type RunFlags = CampaignFlags & Partial<Record<Axis, string[]>> & { timeLimit?: number };

export function runCommand(overrides: readonly Argument[]): Command {
  const command = new Command("run")
    .description("run files in every combination of some families, costs, methods and seeds")
    .usage("<files...> [options] [-- ddopt options]")
    .argument("<files...>", "circuits, CNFs or tables");
  for (const [axis, plural] of Object.entries(AXES)) {
    command.addOption(listOption(`--${axis} <list>`, `${plural}, with commas between`));
  }
  command.addOption(amountOption("--time-limit <seconds>", "the time for each run's search"));
  return withCampaignOptions(command).action((files: string[], flags: RunFlags) => {
    const requests = files.flatMap((file) => {
      const twin = files.some((other) => other !== file && stemOf(other) === stemOf(file));
      const common = { suite: "run", circuit: twin ? file : stemOf(file), measures: true };
      const input = encloseFile(file);
      return matrixOf(flags).map((options) => ({ ...common, input, options }));
    });
    return runCampaign("run", requests, overrides, flags);
  });
}

function matrixOf(flags: RunFlags): Argument[][] {
  let matrix: Argument[][] = [[]];
  for (const axis of Object.keys(AXES) as Axis[]) {
    const values = flags[axis];
    if (!values?.length) continue;
    matrix = matrix.flatMap((row) => values.map((value): Argument[] => [...row, [axis, value]]));
  }
  const limit: Argument[] = flags.timeLimit ? [["time-limit", String(flags.timeLimit)]] : [];
  return matrix.map((row) => [...row, ...limit]);
}
