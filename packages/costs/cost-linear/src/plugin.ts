import type { Plugin } from "@dd/kernel";
import { linear } from "./cost.ts";

export const plugin: Plugin = {
  name: "@dd/cost-linear",
  costs: [
    {
      name: "linear",
      summary: "Nodes plus a penalty per XOR gate, where a level may test an XOR of inputs",
      options: {
        penalty: {
          type: "number",
          summary: "The price of one XOR gate of the input filter, in nodes",
          default: 1,
          min: 0,
        },
      },
      create: ({ settings }) => linear({ penalty: settings.penalty as number | undefined }),
    },
  ],
};
