import { type Store, UsageError, type Variable } from "@dd/kernel";

/** No node tests more inputs than this. */
export const MAX_GROUP = 20;
/** No diagram takes more words than this, so that its edges stay small integers. */
export const MAX_WORDS = 2 ** 27;

/** How often inputs occur, and what testing them costs. */
export interface Workload {
  probability(variable: Variable): number;
  /** Without it a node costs 1. With it, a node costs the prices of all its inputs. */
  readonly prices?: readonly number[];
  /** Where inputs are not independent: the traffic on each edge, as `rowTraffic` gives it. */
  readonly rows?: (store: Store) => Float64Array;
}

export const FAIR: Workload = { probability: () => 0.5 };

/** What decides the partition of any order. */
export interface Goal {
  readonly minimise: "words" | "visits" | "nodes";
  /** The most words. */
  readonly limit: number;
  readonly workload: Workload;
  /** The only partition that is allowed, if there is one. */
  readonly fixed?: readonly number[];
  /** Keep redundant nodes, so that every path visits every group. */
  readonly quasiReduced: boolean;
}

/** A node holds the number of its group and an edge for each value. */
export const wordsPerNode = (size: number): number => (1 << size) + 1;

/** Groups of one size, and a smaller last one if inputs are left over. */
export function uniformPartition(inputs: number, size: number): number[] {
  return Array.from({ length: Math.ceil(inputs / size) }, (_, at) =>
    Math.min(size, inputs - at * size),
  );
}

/** Per level, the size of the group that begins there, or 0. */
export function sizesByLevel(partition: readonly number[]): number[] {
  return partition.flatMap((size) => [size, ...new Array<number>(size - 1).fill(0)]);
}

export function outOfReach(limit: number, least: number): UsageError {
  return new UsageError(
    `no MDD was found within ${limit} words; the least memory found is ${least} words`,
  );
}
