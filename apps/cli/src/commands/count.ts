import { count } from "@dd/optimize";
import type { CommandDefinition } from "../command.ts";
import { libraryLimits } from "../job-options.ts";
import { type InputFlags, inputOptions, whole } from "../options.ts";
import { Session } from "../session.ts";
import { asBits, assignment, print, table } from "../terminal.ts";

const MOST_SAMPLES = 1_000_000;

interface CountFlags extends InputFlags {
  readonly samples?: number;
}

export const countCommand: CommandDefinition<CountFlags> = {
  name: "count",
  summary: "count each output's satisfying assignments exactly",
  operands: { "<file>": "a circuit, CNF, table or stored diagram" },
  options: () => [
    whole("--samples <n>", "also draw this many of them, uniformly", 0, MOST_SAMPLES),
    ...inputOptions(),
  ],
  examples: {
    "ddopt count model.cnf": "the number of models, over all declared variables",
    "ddopt count model.cnf --samples 5 --seed 7": "and five of them at random",
  },
  async run([file], flags) {
    const session = await Session.open(flags);
    const specification = await session.read(file);
    const result = count(specification, {
      samples: flags.samples,
      ...libraryLimits(session, flags),
    });
    const { outputs } = result;
    const counts = result.counts.map(String);
    const samples = result.samples?.map((drawn) => drawn.map(asBits));
    print(flags, { outputs, counts, samples, ...session.usage() }, () => [
      table(
        outputs.map((name, at) => [name, counts[at]]),
        "lr",
      ),
      ...(samples ?? []).map((drawn, at) =>
        drawn.map((sample) => `${outputs[at]}: ${assignment(sample)}`).join("\n"),
      ),
    ]);
  },
};
