import type { Writer } from "@dd/kernel";
import { writeBlif } from "./blif.ts";
import { writeOrder } from "./order.ts";

export const netlistWriters: readonly Writer[] = [
  {
    name: "blif",
    summary: "A flat netlist with one multiplexer a node",
    extensions: [".blif"],
    write: writeBlif,
  },
  {
    name: "order",
    summary: "The inputs' names, top first",
    extensions: [".order", ".ord"],
    write: writeOrder,
  },
];
