import { exact } from "@dd/exact";
import { figuresOf, type Method, orderOf, type Plugin } from "@dd/kernel";
import { type PortfolioOptions, portfolio } from "@dd/reorder";

const none: Method = {
  name: "none",
  summary: "Build the diagram, and search no further",
  run(diagram, { cost }) {
    const after = figuresOf(diagram, cost);
    return { before: after, after, order: orderOf(diagram), optimal: false, stopped: "converged" };
  },
};

/** Beyond these numbers of variables no proof is tried: with a level's share, and without. */
const MOST_BY_LEVELS = 48;
const MOST_BY_ENUMERATION = 9;

/** Exact search, where it has a chance of a proof. */
export const prove: PortfolioOptions["prove"] = (diagram, options) => {
  const { cost } = options;
  const moves = [...(diagram.moves ?? []), ...(cost.moves ?? [])];
  if (!diagram.traits.canonical || moves.some(({ scope }) => scope === "adjacent"))
    return undefined;
  const byLevels = moves.length === 0 && diagram.asStore?.() && cost.share?.(diagram);
  const tested = diagram.inputs.filter((_, level) => !byLevels || diagram.width(level) > 0);
  if (tested.length > (byLevels ? MOST_BY_LEVELS : MOST_BY_ENUMERATION)) return undefined;
  try {
    return exact(diagram, options);
  } catch (error) {
    if ((error as { code?: string }).code === "usage") return undefined;
    throw error;
  }
};

export const auto: Method = {
  name: "auto",
  summary: "Whatever pays off, until a limit or a proof of optimality",
  run: (diagram, options) => portfolio(diagram, { ...options, prove }),
};

export const plugin: Plugin = { name: "@dd/optimize", methods: [auto, none] };
