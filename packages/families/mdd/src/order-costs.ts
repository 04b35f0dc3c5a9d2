import type { Budget, Cost, Tracker } from "@dd/kernel";
import type { Goal } from "./goal.ts";
import { Groups } from "./groups.ts";
import { Blend, bestPlan } from "./partition.ts";

/* Costs of a binary diagram's order, by which the general methods search for an MDD's. */

/** The work of following a swap, beside that per node, and that of `bestPlan` per level. */
const SWAP_STEPS = 40;
const PLAN_STEPS = 100;

/** The least memory of any partition. */
export function leastWords(goal: Goal, budget: Budget): Cost<number> {
  return orderCost(goal, budget, (groups) => {
    const blend = new Blend(groups, 0, 1);
    return {
      value: () => blend.total(),
      after: (level) => blend.swapped(level),
      // Cutting a group short never makes it dearer.
      bound: (level, direction) => (direction === "down" && !goal.fixed ? blend.above(level) : 0),
    };
  });
}

/**
 * A lower bound on the least value within the limit: the best of its Lagrangian relaxations, in
 * which words beyond the limit are bought, and spare ones sold, at one of the given prices.
 */
export function relaxed(goal: Goal, prices: readonly number[], budget: Budget): Cost<number> {
  return orderCost(goal, budget, (groups) => {
    const blends = prices.map((perWord) => new Blend(groups, 1, perWord));
    return {
      value() {
        let bound = 0;
        for (let at = 0; at < blends.length; at++) {
          bound = Math.max(bound, blends[at].total() - prices[at] * goal.limit);
        }
        return bound;
      },
      after(level) {
        for (const blend of blends) blend.swapped(level);
      },
    };
  });
}

/** The least value within the limit. Orders that exceed it cost more than `ceiling`. */
export function limited(goal: Goal, ceiling: number, budget: Budget): Cost<number> {
  return orderCost(goal, budget, (groups) => ({
    value() {
      budget.spend(PLAN_STEPS * groups.levels);
      const { words, value } = bestPlan(groups);
      return words <= goal.limit ? value : ((ceiling + 1) * words) / goal.limit;
    },
  }));
}

function orderCost(
  goal: Goal,
  budget: Budget,
  follow: (groups: Groups) => Tracker<number>,
): Cost<number> {
  return {
    name: goal.minimise,
    measure: (binary) => follow(new Groups(binary, goal)).value(),
    track(binary) {
      if (goal.workload.rows) return undefined;
      const groups = new Groups(binary, goal);
      const tracker = follow(groups);
      return {
        ...tracker,
        before: (level) => groups.open(level),
        after(level) {
          budget.spend(SWAP_STEPS + 2 * binary.width(level));
          groups.close(level);
          tracker.after?.(level);
        },
      };
    },
  };
}
