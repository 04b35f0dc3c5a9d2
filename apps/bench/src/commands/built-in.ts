import { Command } from "commander";
import type { Argument } from "../arguments.ts";
import { builtInRequests } from "../built-in.ts";
import { type CampaignFlags, runCampaign, withCampaignOptions } from "../campaign.ts";
import { listOption } from "../flags.ts";
import { select } from "../targets.ts";

export function builtInCommand(overrides: readonly Argument[]): Command {
  const command = new Command("built-in")
    .description("run generated circuits for about two minutes (the default command)")
    .usage("[suites...] [options] [-- ddopt options]")
    .argument("[suites...]", "optima, records, families, costs or methods (default: all)")
    .addOption(listOption("--only <circuits>", "only these circuits, as in adder8,mult5"));
  return withCampaignOptions(command).action(
    (suites: string[], flags: CampaignFlags & { only?: string[] }) => {
      const ofSuites = select(builtInRequests(), "suite", ({ suite }) => suite, suites);
      const requests = select(ofSuites, "circuit", ({ circuit }) => circuit, flags.only);
      return runCampaign("built-in", requests, overrides, flags);
    },
  );
}
