/** A way to group the levels from some point down. */
export interface Plan {
  readonly words: number;
  readonly value: number;
  /** Its topmost group: a size, or in exact search a set of variables. */
  readonly group: number;
  readonly rest?: Plan;
}

/** Plans of which none is as good as another in both respects, by rising words and falling value. */
export type Front = readonly Plan[];

/** The plan for no levels. */
export const NOTHING: Plan = { words: 0, value: 0, group: 0 };

/** Values that differ by less than this part are equal. */
export const NOISE = 1e-12;

/**
 * The front of `front` and of a group on top of each plan `below`, among the plans that are
 * `hopeful`. Of two equal plans the earlier stays. Linear in both lengths.
 */
export function extend(
  front: Front,
  step: Plan,
  below: Front,
  hopeful: (words: number, value: number) => boolean,
): Front {
  let merged: Plan[] | undefined;
  let next = 0;
  let least = Infinity;
  const take = (plan: Plan): void => {
    if (plan.value >= least * (1 - NOISE)) return;
    least = plan.value;
    if (merged?.at(-1)?.words === plan.words) merged.pop();
    merged?.push(plan);
  };
  for (const rest of below) {
    const words = rest.words + step.words;
    const value = rest.value + step.value;
    while (next < front.length && front[next].words <= words) take(front[next++]);
    if (value >= least * (1 - NOISE) || !hopeful(words, value)) continue;
    merged ??= front.slice(0, next);
    take({ words, value, group: step.group, rest });
  }
  if (!merged) return front;
  while (next < front.length) take(front[next++]);
  return merged;
}

/** A plan's groups from the top down. */
export function groupsOf(plan: Plan): number[] {
  const groups: number[] = [];
  for (let at = plan; at.rest; at = at.rest) groups.push(at.group);
  return groups;
}
