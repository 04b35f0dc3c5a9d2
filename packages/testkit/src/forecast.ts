import {
  compareScores,
  type Diagram,
  type Figures,
  type Level,
  type Profile,
  type Random,
  type Reach,
  type Score,
  type Tracker,
  type Undo,
} from "@dd/kernel";
import { remember } from "./inspect.ts";
import type { Trial } from "./trial.ts";

function show(score: Score | undefined): string {
  return Array.isArray(score) ? `[${score.join(", ")}]` : String(score);
}

/** The parts of a score, or nothing if it is none. */
function partsOf(score: Score | undefined): readonly (number | bigint)[] | undefined {
  const parts: readonly unknown[] = Array.isArray(score) ? score : [score];
  const valid = (part: unknown): part is number | bigint =>
    typeof part === "bigint" || (typeof part === "number" && !Number.isNaN(part));
  return parts.every(valid) ? parts : undefined;
}

function comparable(score: Score | undefined, other: Score): score is Score {
  const sameShape = Array.isArray(score) === Array.isArray(other);
  return sameShape && partsOf(score)?.length === partsOf(other)?.length;
}

export function expectScore(trial: Trial, what: string, found: Score | undefined, wanted: Score) {
  if (comparable(found, wanted) && compareScores(found, wanted) === 0) return;
  trial.fail(`${what} is ${show(found)}, but measure gives ${show(wanted)}`);
}

/**
 * Asks a tracker for its bounds and probes at a random level. The result checks them against real
 * swaps, given a way to measure and a way back to the present state.
 */
export function forecast(
  trial: Trial,
  tracker: Tracker,
  diagram: Diagram,
  random: Random,
): (measure: () => Score, restore: Undo) => void {
  const last = diagram.inputs.length - 1;
  const level = random.below(last + 1);
  const expectUnchanged = remember(trial, diagram);
  const whole = { top: 0, bottom: last, maxNodes: Infinity, growth: Infinity, slack: Infinity };
  const reaches: Reach[] = [
    whole,
    { ...whole, top: random.below(level + 1), bottom: last - random.below(last - level + 1) },
    { ...whole, slack: random.below(2) },
    { ...whole, maxNodes: diagram.size() + random.below(4), growth: 1 + random.fraction() / 2 },
  ];
  trial.note(`look ahead from level ${level}`);
  const profiles = reaches.map((reach) => {
    const profile = copyOf(tracker.probe?.(level, reach));
    expectUnchanged(diagram, "after a probe");
    return profile;
  });
  const up = level > 0 ? tracker.bound?.(level, "up") : undefined;
  const down = level < last ? tracker.bound?.(level, "down") : undefined;

  return (measure, restore) => {
    const truth = visitPositions(diagram, level, measure, restore);
    if (up !== undefined) checkBound(trial, `up from ${level}`, up, truth.slice(0, level));
    if (down !== undefined) checkBound(trial, `down from ${level}`, down, truth.slice(level + 1));
    profiles.forEach((profile, index) => {
      if (profile) checkProfile(trial, level, reaches[index], profile, truth);
    });
  };
}

/** A profile's arrays may be reused by the next probe. */
function copyOf(profile: Profile | undefined): Profile | undefined {
  if (!profile) return undefined;
  const { top, bottom, steps } = profile;
  const costs = structuredClone(Array.from(profile.costs));
  return { top, bottom, steps, costs, sizes: Array.from(profile.sizes) };
}

function visitPositions(
  diagram: Diagram,
  level: Level,
  measure: () => Score,
  restore: Undo,
): Figures[] {
  const figures = (): Figures => ({ nodes: diagram.size(), cost: measure() });
  restore();
  const truth = [figures()];
  for (let at = level - 1; at >= 0; at--) {
    diagram.swap(at);
    truth.unshift(figures());
  }
  restore();
  for (let at = level; at + 1 < diagram.inputs.length; at++) {
    diagram.swap(at);
    truth.push(figures());
  }
  restore();
  return truth;
}

function checkBound(trial: Trial, way: string, bound: Score, beyond: readonly Figures[]): void {
  for (const { cost } of beyond) {
    if (comparable(bound, cost) && compareScores(bound, cost) <= 0) continue;
    trial.fail(`the bound ${way} is ${show(bound)}, but a position there costs ${show(cost)}`);
  }
}

function checkProfile(
  trial: Trial,
  level: Level,
  reach: Reach,
  { top, bottom, costs, sizes, steps }: Profile,
  truth: readonly Figures[],
): void {
  const probe = `the probe from level ${level}`;
  if (!(reach.top <= top && top <= level && level <= bottom && bottom <= reach.bottom)) {
    trial.fail(`${probe} covers ${top} to ${bottom}, of ${reach.top} to ${reach.bottom}`);
  }
  if (!(steps >= 0)) trial.fail(`${probe} reports ${steps} steps`);
  for (let at = top; at <= bottom; at++) {
    expectScore(trial, `the cost at level ${at} by ${probe}`, costs[at], truth[at].cost);
    trial.same(`the size at level ${at} by ${probe}`, sizes[at], truth[at].nodes);
  }
  const seen = truth.slice(top, bottom + 1);
  const above = truth.slice(reach.top, top + 1).reverse();
  for (const rest of [above, truth.slice(bottom, reach.bottom + 1)]) {
    if (!mayStop(reach, seen, rest)) {
      trial.fail(`${probe} covers only ${top} to ${bottom}, for no reason that its reach gives`);
    }
  }
}

/** Whether a probe may stop at the first of these positions, which lead away from its start. */
function mayStop(reach: Reach, seen: readonly Figures[], rest: readonly Figures[]): boolean {
  if (rest.length === 1) return true;
  const cap = Math.min(reach.maxNodes, reach.growth * Math.min(...seen.map(({ nodes }) => nodes)));
  if (rest[0].nodes > cap || rest[1].nodes > cap) return true;
  const leading = ({ cost }: Figures): number => Number(partsOf(cost)?.[0]);
  const limit = Math.min(...seen.map(leading)) + reach.slack;
  return rest.slice(1).every((figures) => compareScores(leading(figures), limit) >= 0);
}
