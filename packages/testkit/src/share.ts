import { type Cost, type Diagram, foldGraph } from "@dd/kernel";
import { expectScore } from "./forecast.ts";
import type { Trial } from "./trial.ts";

/** Adds up a cost's share over the levels, and compares the sum with its measure. */
export function checkShare(trial: Trial, cost: Cost, diagram: Diagram): void {
  const share = cost.share?.(diagram);
  if (!share) return;
  const part = (name: keyof typeof share, level: number, otherwise: number): number => {
    const value = share[name]?.(diagram.variableAt(level)) ?? otherwise;
    if (!(value >= 0)) trial.fail(`the share's ${name} is ${value}, but may not be negative`);
    return value;
  };
  let sum = 0;
  for (let level = 0; level < diagram.inputs.length; level++) {
    sum += part("perNode", level, 0) * diagram.width(level);
  }
  if (share.perVisit) {
    const expected = foldGraph<number>(diagram.graph(), {
      leaf: () => 0,
      node(children, { level, kind }) {
        if (kind !== "branch" || children.length !== 2) {
          trial.fail("the share counts visits, where not every node is a two-way branch");
        }
        const high = part("probability", level, 0.5);
        return part("perVisit", level, 0) + (1 - high) * children[0] + high * children[1];
      },
    });
    for (const value of expected) sum += value;
  }
  expectScore(trial, "the sum of the levels' shares", sum, cost.measure(diagram));
}
