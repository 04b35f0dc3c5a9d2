import { type Diagram, isShannon, linearStep, type Move, type Store, UsageError } from "@dd/kernel";

/** Why a diagram's inputs cannot be combined, if so. */
export function obstacleOf(diagram: Diagram): string | undefined {
  const store = diagram.asStore?.();
  const shannon = store?.tiers.every((tier) => isShannon(tier.type)) && !diagram.moves?.length;
  if (!shannon) return "the linear step needs binary Shannon nodes on every level";
  if (diagram.traits.canonical) return undefined;
  return "the linear step needs a canonical diagram, with no open don't-care: give a table a default";
}

/** The store of a diagram that has no obstacle. */
export function storeOf(diagram: Diagram): Store {
  const store = diagram.asStore?.();
  if (!store) throw new UsageError(`${diagram.family} does not support the linear step`);
  return store;
}

/**
 * Replaces one of two adjacent variables with the XOR of both: the upper one by the linear step, or
 * the lower one by that step between two swaps. Each is its own inverse.
 */
export const linearMove: Move = {
  name: "linear-step",
  scope: "adjacent",
  choices(diagram, level) {
    if (level + 1 >= diagram.inputs.length) return 0;
    if (diagram.width(level) === 0 || diagram.width(level + 1) === 0) return 0;
    const interact = diagram.interacts?.(diagram.variableAt(level), diagram.variableAt(level + 1));
    return interact === false ? 0 : 2;
  },
  apply(diagram, level, choice) {
    const step = (): void => {
      if (choice === 1) diagram.swap(level);
      linearStep(storeOf(diagram), level);
      if (choice === 1) diagram.swap(level);
    };
    step();
    return step;
  },
};
