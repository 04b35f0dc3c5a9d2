import { geometricMean, median } from "../statistics.ts";
import { type Cell, shown, tableOf } from "../terminal.ts";
import type { Attempt, Sample, Search } from "./sample.ts";

/** Exact search is judged where CUDD's time, in seconds, is long enough to measure and to wait for. */
const EXACT_WINDOW = [1, 300];
/** Below this many seconds, one step of CUDD's clock is a fifth of the time or more. */
const COARSE = 0.05;
const MIB = 2 ** 20;

/** One side's attempts on a circuit. It has medians only if every attempt gave a sample. */
export interface Series {
  readonly samples: readonly Sample[];
  readonly medians?: Sample;
  readonly failure?: string;
}

export interface Comparison {
  readonly circuit: string;
  readonly ours: Series;
  readonly cudd?: Series;
}

export function seriesOf(attempts: readonly Attempt[]): Series {
  const samples = attempts.filter((attempt) => typeof attempt !== "string");
  const failure = attempts.find((attempt) => typeof attempt === "string");
  if (failure !== undefined) return { samples, failure };
  const keys = Object.keys(samples[0]) as (keyof Sample)[];
  const entries = keys.map((key) => [key, median(samples.map((sample) => sample[key] ?? 0))]);
  return { samples, medians: Object.fromEntries(entries) };
}

/** A speed-up is CUDD's time over ours. A share is our amount over CUDD's. */
const RATIOS = {
  buildCpu: (ours, cudd) => cudd.buildCpu / ours.buildCpu,
  buildWall: (ours, cudd) => cudd.buildCpu / (ours.buildWall ?? 0),
  searchCpu: (ours, cudd) => cudd.searchCpu / ours.searchCpu,
  searchWall: (ours, cudd) => cudd.searchCpu / (ours.searchWall ?? 0),
  processCpu: (ours, cudd) => cudd.processCpu / ours.processCpu,
  processWall: (ours, cudd) => cudd.processWall / ours.processWall,
  size: (ours, cudd) => ours.finalNodes / cudd.finalNodes,
  memory: (ours, cudd) => ours.peakBytes / cudd.peakBytes,
} satisfies Record<string, (ours: Sample, cudd: Sample) => number>;

type Ratios = Partial<Record<keyof typeof RATIOS, number>>;
const RATIO_NAMES = Object.keys(RATIOS) as (keyof Ratios)[];

/** A time that CUDD's clock gave as 0 has no ratio. */
export function ratiosOf({ ours: { medians }, cudd }: Comparison): Ratios {
  const theirs = cudd?.medians;
  if (!medians || !theirs) return {};
  const ratios = RATIO_NAMES.map((name) => [name, RATIOS[name](medians, theirs)] as const);
  return Object.fromEntries(ratios.filter(([, ratio]) => ratio > 0 && ratio < Infinity));
}

/** Geometric means over the circuits that count. There are none if our side failed on one of them. */
export function meansOf(comparisons: readonly Comparison[], search: Search) {
  const counted = comparisons.filter(({ cudd }) => {
    const seconds = cudd?.medians?.searchCpu;
    if (seconds === undefined) return false;
    return search === "sifting" || (seconds >= EXACT_WINDOW[0] && seconds <= EXACT_WINDOW[1]);
  });
  const all = counted.every(({ ours }) => ours.medians) ? counted.map(ratiosOf) : [];
  const means = RATIO_NAMES.map((name) => [
    name,
    geometricMean(all.flatMap((ratios) => ratios[name] ?? [])),
  ]);
  const circuits = counted.map(({ circuit }) => circuit);
  return { circuits, ratios: Object.fromEntries(means) as Ratios };
}

function sidesOf({ circuit, ours, cudd }: Comparison): [string, string, Series][] {
  const sides: [string, string, Series][] = [[circuit, "ours", ours]];
  return cudd ? [...sides, [circuit, "CUDD", cudd]] : sides;
}

export function mediansTable(comparisons: readonly Comparison[], verb: string): string {
  const times = ["build", verb, "process"].flatMap((phase) => [`${phase} cpu`, `${phase} wall`]);
  const lines = comparisons.flatMap(sidesOf).map(([circuit, side, { medians: m, failure }]) => {
    const seconds = [m?.buildCpu, m?.buildWall, m?.searchCpu, m?.searchWall];
    const rounded = [...seconds, m?.processCpu, m?.processWall].map((time) => fixed(time, 3));
    const peak = fixed(m && m.peakBytes / MIB, 0);
    return [circuit, side, m?.builtNodes, m?.finalNodes, ...rounded, peak, failure ?? ""];
  });
  const headings = ["circuit", "side", "built", "final", ...times, "peak MiB", "failure"];
  return `Medians, in nodes and seconds\n${tableOf({ headings, lines })}`;
}

export function perNodeTable(comparisons: readonly Comparison[]): string {
  const lines = comparisons.flatMap(sidesOf).flatMap(([circuit, side, { medians: m }]) => {
    if (!m) return [];
    const amounts = [1e9 * m.buildCpu, 1e9 * m.searchCpu, m.peakBytes - m.idleBytes];
    return [[circuit, side, m.builtNodes, ...amounts.map((sum) => fixed(sum / m.builtNodes, 0))]];
  });
  const headings = ["circuit", "side", "nodes", "build cpu ns", "sift cpu ns", "bytes"];
  return `Per node built\n${tableOf({ headings, lines })}`;
}

export function ratiosTable(comparisons: readonly Comparison[], search: Search, verb: string) {
  const lineOf = (label: string, ratios: Ratios, remark: string): Cell[] => [
    label,
    ...RATIO_NAMES.map((name) => fixed(ratios[name], name === "size" ? 3 : 2)),
    remark,
  ];
  const { circuits, ratios } = meansOf(comparisons, search);
  const window = search === "exact" ? `, on which CUDD takes ${EXACT_WINDOW.join(" to ")} s` : "";
  const over = `${circuits.length} of ${comparisons.length} circuits${window}`;
  const lines = [
    ...comparisons.map((each) => lineOf(each.circuit, ratiosOf(each), remarkOn(each))),
    lineOf("geometric mean", ratios, over),
  ];
  const names = RATIO_NAMES.map((name) =>
    name.replace("search", verb).replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`),
  );
  const title = "Times as CUDD ÷ ours (above 1, ours is faster); size and memory as ours ÷ CUDD";
  return `${title}\n${tableOf({ headings: ["circuit", ...names, "note"], lines })}`;
}

function remarkOn({ ours, cudd }: Comparison): string {
  const [mine, theirs] = [ours.medians, cudd?.medians];
  if (!mine || !theirs) return `${mine ? "CUDD" : "ours"} has no result`;
  if (mine.builtNodes !== theirs.builtNodes) {
    return `built ${shown(mine.builtNodes)} nodes against ${shown(theirs.builtNodes)}`;
  }
  return Math.min(theirs.buildCpu, theirs.searchCpu) < COARSE ? "near CUDD's clock step" : "";
}

function fixed(value: number | undefined, digits: number): number | undefined {
  return value === undefined ? undefined : Number(value.toFixed(digits));
}
