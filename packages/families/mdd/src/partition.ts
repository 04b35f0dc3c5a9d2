import type { Level } from "@dd/kernel";
import { extend, type Front, NOISE, NOTHING, type Plan } from "./front.ts";
import type { Groups } from "./groups.ts";

/**
 * The partitions of one order that have the least `perValue` × value + `perWord` × words: shortest
 * paths through the groups (Nagayama 2004, algorithm 5.1). The best costs above and below each
 * level are kept, so that a swap next to the last one is priced in time independent of the levels.
 */
export class Blend {
  private readonly groups: Groups;
  private readonly perValue: number;
  private readonly perWord: number;
  private readonly uppers: Float64Array;
  private readonly lowers: Float64Array;
  /** Per level, the size of the first group in the best partition from there down. */
  private readonly sizes: Uint8Array;
  /** `uppers` holds down to the one, and `lowers` up to the other. */
  private lastUpper: Level = 0;
  private firstLower: Level;
  private focus: Level = 0;

  constructor(groups: Groups, perValue: number, perWord: number) {
    this.groups = groups;
    this.perValue = perValue;
    this.perWord = perWord;
    this.uppers = new Float64Array(groups.levels + 1);
    this.lowers = new Float64Array(groups.levels + 1);
    this.sizes = new Uint8Array(groups.levels);
    this.firstLower = groups.levels;
  }

  swapped(level: Level): void {
    this.lastUpper = Math.min(this.lastUpper, level);
    this.firstLower = Math.max(this.firstLower, level + 2);
    this.focus = level;
  }

  private price(top: Level, size: number): number {
    const { groups, perValue } = this;
    if (!groups.allowed(top, size)) return Infinity;
    return (
      this.perWord * groups.words(top, size) + (perValue && perValue * groups.value(top, size))
    );
  }

  /** The least cost of the levels above `level`. */
  above(level: Level): number {
    const { groups, uppers } = this;
    while (this.lastUpper < level) {
      const end = ++this.lastUpper;
      let least = Infinity;
      for (let size = 1; groups.fits(end - size, size); size++) {
        least = Math.min(least, uppers[end - size] + this.price(end - size, size));
      }
      uppers[end] = least;
    }
    return uppers[level];
  }

  /** The least cost of the levels from `level` down. */
  below(level: Level): number {
    const { groups, lowers } = this;
    while (this.firstLower > level) {
      const top = --this.firstLower;
      lowers[top] = Infinity;
      for (let size = 1; groups.fits(top, size); size++) {
        const cost = this.price(top, size) + lowers[top + size];
        if (cost >= lowers[top]) continue;
        lowers[top] = cost;
        this.sizes[top] = size;
      }
    }
    return lowers[level];
  }

  /** The least cost of all, found among the groups that hold the level last swapped. */
  total(): number {
    const { groups, focus, uppers, lowers } = this;
    if (groups.levels === 0) return 0;
    this.above(focus);
    this.below(focus + 1);
    let least = Infinity;
    for (let top = focus; groups.fits(top, focus - top + 1); top--) {
      for (let size = focus - top + 1; groups.fits(top, size); size++) {
        least = Math.min(least, uppers[top] + this.price(top, size) + lowers[top + size]);
      }
    }
    return least;
  }

  plan(): Plan {
    const { groups, sizes } = this;
    this.below(0);
    const tops: Level[] = [];
    for (let top = 0; top < groups.levels; top += sizes[top]) tops.push(top);
    return tops.reduceRight((rest: Plan, top) => {
      const group = sizes[top];
      return {
        words: rest.words + groups.words(top, group),
        value: rest.value + groups.value(top, group),
        group,
        rest,
      };
    }, NOTHING);
  }
}

/**
 * The worth of a word at the goal's limit: the slope there of the front's convex hull. `within` is
 * the nearest corner of the hull that fits, or the plan of least memory if none does.
 */
export function tangent(groups: Groups): { perWord: number; within: Plan } {
  const { limit } = groups.goal;
  let within = new Blend(groups, 0, 1).plan();
  if (within.words > limit) return { perWord: Infinity, within };
  let beyond = new Blend(groups, 1, 0).plan();
  if (beyond.words <= limit) return { perWord: 0, within: beyond };
  for (;;) {
    const perWord = Math.max(0, within.value - beyond.value) / (beyond.words - within.words);
    const plan = new Blend(groups, 1, perWord).plan();
    const cost = ({ value, words }: Plan): number => value + perWord * words;
    if (cost(plan) >= cost(within) * (1 - 1e3 * NOISE)) return { perWord, within };
    if (plan.words <= limit) within = plan;
    else beyond = plan;
  }
}

/**
 * The partitions within the limit that no other beats in both words and value, by a front per level
 * from the bottom up. It replaces the exponential recursion of Nagayama's algorithm 5.4.
 */
export function frontOf(
  groups: Groups,
  hopeful: (top: Level, words: number, value: number) => boolean = () => true,
): Front {
  const lean = new Blend(groups, 0, 1);
  const fronts = new Array<Front>(groups.levels + 1).fill([]);
  fronts[groups.levels] = [NOTHING];
  for (let top = groups.levels - 1; top >= 0; top--) {
    const room = groups.goal.limit - lean.above(top);
    const keeps = (words: number, value: number): boolean =>
      words <= room && hopeful(top, words, value);
    for (let group = 1; groups.fits(top, group); group++) {
      if (!groups.allowed(top, group)) continue;
      const step = { words: groups.words(top, group), value: groups.value(top, group), group };
      fronts[top] = extend(fronts[top], step, fronts[top + group], keeps);
    }
  }
  return fronts[0];
}

/**
 * The goal's best partition, or if none fits its limit, that of least memory. The tangent bounds
 * what the levels above a plan can add, which leaves few plans in each front.
 */
export function bestPlan(groups: Groups): Plan {
  const { minimise, fixed, limit } = groups.goal;
  if (minimise === "words" || fixed) return new Blend(groups, 0, 1).plan();
  const { perWord, within } = tangent(groups);
  if (within.words > limit) return within;
  const blend = new Blend(groups, 1, perWord);
  const bar = (within.value + perWord * limit) * (1 + 1e3 * NOISE);
  const front = frontOf(
    groups,
    (top, words, value) => blend.above(top) + value + perWord * words <= bar,
  );
  return front.at(-1) ?? within;
}
