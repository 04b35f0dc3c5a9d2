import { figuresOf, type Method, orderOf, type Plugin } from "@dd/kernel";
import { portfolio } from "@dd/reorder";

const none: Method = {
  name: "none",
  summary: "Build the diagram, and search no further",
  run(diagram, { cost }) {
    const after = figuresOf(diagram, cost);
    return { before: after, after, order: orderOf(diagram), optimal: false, stopped: "converged" };
  },
};

const auto: Method = {
  name: "auto",
  summary: "Whatever pays off, until a limit or a proof of optimality",
  run: (diagram, options) => portfolio(diagram, options),
};

export const plugin: Plugin = { name: "@dd/optimize", methods: [auto, none] };
