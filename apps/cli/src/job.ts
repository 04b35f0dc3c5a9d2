import type { Graph, Plugin, SavedDiagram, Specification } from "@dd/kernel";
import {
  type CompareOptions,
  type Comparison,
  compare,
  type OptimizeOptions,
  optimize,
  type Report,
} from "@dd/optimize";
import { type Failure, failureOf } from "./failure.ts";

/** What each kind of job gives back. All of it can pass between threads. */
export interface Results {
  readonly optimize: { report: Report; saved: SavedDiagram; drawing?: Graph };
  readonly compare: Comparison;
}

/** A search as plain data, which runs alike on the main thread and in a worker. */
export interface Job<Kind extends keyof Results = keyof Results> {
  readonly kind: Kind;
  readonly specification: Specification;
  readonly options: OptimizeOptions & CompareOptions;
  /** When the whole run must end, by `Date.now`, which all threads share. */
  readonly deadline?: number;
  /** Whether a picture may be written. */
  readonly drawn?: boolean;
}

export type Outcome<Kind extends keyof Results> =
  | { readonly result: Results[Kind]; readonly failure?: undefined }
  | { readonly result?: undefined; readonly failure: Failure };

export type Controls = Pick<OptimizeOptions, "signal" | "onProgress">;

export function runJob<Kind extends keyof Results>(
  job: Job<Kind>,
  plugins: readonly Plugin[],
  controls: Controls,
): Outcome<Kind> {
  const { specification, deadline = Infinity } = job;
  const left = Math.min(job.options.seconds ?? Infinity, Math.max(0, deadline - Date.now()) / 1000);
  const seconds = left < Infinity ? left : undefined;
  const options = { ...job.options, ...controls, plugins, seconds };
  const kinds: { [K in keyof Results]: () => Results[K] } = {
    optimize() {
      const { report, saved, diagram } = optimize(specification, options);
      return { report, saved, drawing: job.drawn ? diagram.drawing?.() : undefined };
    },
    compare: () => compare(specification, options)[0],
  };
  try {
    return { result: kinds[job.kind]() };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
