import type { Method, Plugin } from "@dd/kernel";
import { sift } from "./sift.ts";

const methods: Method[] = [
  { name: "sift", summary: "One pass of sifting", run: sift },
  {
    name: "sift-converge",
    summary: "Sifting until a pass gains nothing",
    run: (d, o) => sift(d, { ...o, converge: true }),
  },
];

export const plugin: Plugin = { name: "@dd/reorder", methods };
