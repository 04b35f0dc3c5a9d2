import type { CommandDefinition } from "../command.ts";
import { type BuildFlags, buildOptions } from "../job-options.ts";
import { headingOf, readMachine, runOnMachine } from "../machines.ts";
import { inputOptions, repeatable } from "../options.ts";
import { Session } from "../session.ts";
import { counted, figure, print, table } from "../terminal.ts";

interface EncodeFlags extends BuildFlags {
  readonly output?: readonly string[];
}

export const encodeCommand: CommandDefinition<EncodeFlags> = {
  name: "encode",
  summary: "re-encode a machine's states for a smaller diagram",
  operands: { "<file>": "a sequential circuit or a KISS2 table" },
  options: () => [
    ...buildOptions().filter(({ long }) => long === "--start"),
    ...inputOptions(),
    repeatable("-o, --output <file>", "write the new machine; the extension picks the format"),
  ],
  examples: {
    "ddopt encode counter.blif -o encoded.blif": "a machine with the same behaviour from reset",
  },
  async run([file], flags) {
    const { output: paths = [] } = flags;
    const session = await Session.open(flags);
    await session.checkOutputs(paths);
    const circuit = await readMachine(session, file);
    const { saved, before, after, encoding, stopped } = await runOnMachine("encode", circuit, {
      session,
      flags,
      describe: ({ nodes }) => `${counted(nodes, "node")}  (Ctrl-C keeps the best)`,
    });
    const report = {
      latches: circuit.latches.length,
      before: { nodes: before, cost: before },
      after: { nodes: after, cost: after },
      encoding,
      order: saved.layout.order.map((variable) => saved.graph.inputs[variable]),
      stopped,
      verified: "simulation",
    };
    const changes = Object.entries(encoding).map(([name, parts]) => [name, "=", parts.join(" ^ ")]);
    let written = false;
    try {
      await session.write(paths, saved, { report });
      written = true;
    } finally {
      print(flags, { ...report, ...session.usage() }, () => [
        headingOf(file, circuit),
        table(
          [
            ["", "before", "after"],
            ["nodes", figure(before), figure(after)],
          ],
          "lr",
        ),
        table(changes) || "no change of the encoding was found to help",
        table([
          ["stopped", stopped],
          ["checked", "by simulation"],
          ["time", `${session.seconds().toFixed(2)} s`],
          ...(written && paths.length > 0 ? [["wrote", paths.join(", ")]] : []),
        ]),
      ]);
    }
  },
};
