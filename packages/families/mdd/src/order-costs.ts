import type { Cost, Tracker } from "@dd/kernel";
import type { Goal } from "./goal.ts";
import { Groups } from "./groups.ts";
import { Blend, bestPlan } from "./partition.ts";

/* Costs of a binary diagram's order, by which the general methods search for an MDD's. */

/** The least value + `perWord` × words of any partition, whatever the limit. */
export function blended(goal: Goal, perWord: number): Cost<number> {
  const perValue = goal.minimise === "words" ? 0 : 1;
  return orderCost(goal, (groups) => {
    const blend = new Blend(groups, perValue, perWord);
    return {
      value: () => blend.total(),
      after: (level) => blend.swapped(level),
      // Cutting a group short never makes it dearer.
      bound: (level, direction) => (direction === "down" && !goal.fixed ? blend.above(level) : 0),
    };
  });
}

/** The least value within the limit. Orders that exceed it cost more than `ceiling`. */
export function limited(goal: Goal, ceiling: number): Cost<number> {
  return orderCost(goal, (groups) => ({
    value() {
      const { words, value } = bestPlan(groups);
      return words <= goal.limit ? value : ((ceiling + 1) * words) / goal.limit;
    },
  }));
}

function orderCost(goal: Goal, follow: (groups: Groups) => Tracker<number>): Cost<number> {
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
          groups.close(level);
          tracker.after?.(level);
        },
      };
    },
  };
}
