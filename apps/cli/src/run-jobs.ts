import type { Specification } from "@dd/kernel";
import { failureOf } from "./failure.ts";
import type { Installation } from "./installation.ts";
import { onInterrupt } from "./interrupt.ts";
import { type Job, type Outcome, type Results, runJob } from "./job.ts";
import type { Progress, Task } from "./job.worker.ts";
import { ProgressLine } from "./terminal.ts";

/** How long the main thread tries a small job before it hands it to a worker. */
const TRY_MILLISECONDS = 250;
/** An input with more connections, rows or nodes than this is not worth that try. */
const SMALL = 1000;
/** A run that must end this soon stays on the main thread: Ctrl-C can wait that long. */
const SHORT_MILLISECONDS = 1000;

export interface RunOptions<Kind extends keyof Results> {
  readonly installation: Installation;
  readonly threads: number;
  /** The progress line's text after a job has reported. */
  describe(progress: Progress): string;
  /** Whether an outcome makes the later jobs needless. They are then stopped or left out. */
  settles?(outcome: Outcome<Kind>): boolean;
}

/**
 * Runs jobs, and returns their outcomes in order. A search never yields to the event loop, so to
 * hear Ctrl-C it runs in a worker that polls shared memory. A small job is first tried here, to
 * spare the worker's start. If the try is cut short, the job starts afresh, so the result is the
 * same either way.
 */
export async function runJobs<Kind extends keyof Results>(
  jobs: readonly Job<Kind>[],
  options: RunOptions<Kind>,
): Promise<Outcome<Kind>[]> {
  const stops = new Int32Array(new SharedArrayBuffer(4 * jobs.length));
  onInterrupt(() => stops.fill(1));
  const [{ deadline = Infinity, specification }] = jobs;
  const short = options.threads === 1 && deadline - Date.now() <= SHORT_MILLISECONDS;
  const tryUntil = short ? Infinity : performance.now() + TRY_MILLISECONDS;

  const outcomes: Outcome<Kind>[] = [];
  let cutShort: Outcome<Kind> | undefined;
  for (const job of short || sizeOf(specification) <= SMALL ? jobs : []) {
    let expired = false;
    const signal = {
      get aborted(): boolean {
        expired ||= performance.now() > tryUntil;
        return expired;
      },
    };
    const outcome = await runJob(job, options.installation.plugins, { signal });
    if (expired) {
      cutShort = outcome;
      break;
    }
    outcomes.push(outcome);
    if (outcomes.length === jobs.length || options.settles?.(outcome)) return outcomes;
  }

  const rest = await inWorkers(jobs, outcomes.length, stops, options);
  if (cutShort?.result && rest[0].failure?.limit === "aborted") rest[0] = cutShort;
  return [...outcomes, ...rest];
}

function sizeOf(specification: Specification): number {
  if (specification.kind === "circuit") return specification.fanins.length;
  return specification.kind === "table"
    ? specification.rows.length
    : specification.graph.testOf.length;
}

async function inWorkers<Kind extends keyof Results>(
  jobs: readonly Job<Kind>[],
  first: number,
  stops: Int32Array,
  { installation, threads, describe, settles }: RunOptions<Kind>,
): Promise<Outcome<Kind>[]> {
  const line = new ProgressLine("building");
  const { Piscina } = await import("piscina");
  const size = Math.min(threads, jobs.length - first);
  const filename = new URL("./job.worker.js", import.meta.url).href;
  const pool = new Piscina<Task, Outcome<Kind>>({ filename, minThreads: size, maxThreads: size });
  pool.on("message", (progress: Progress) => line.show(describe(progress)));
  const run = async (job: Job<Kind>, index: number): Promise<Outcome<Kind>> => {
    const task = { job, index, stops, selection: installation.selection };
    const outcome = await pool.run(task).catch((error) => ({ failure: failureOf(error) }));
    // Under a time limit no result is promised to repeat, so the earlier jobs need not finish.
    if (settles?.(outcome)) stops.fill(1, job.deadline === undefined ? index : 0);
    return outcome;
  };
  // The pool's own queue does not keep the order, which jobs that share a deadline rely on.
  const outcomes: Outcome<Kind>[] = [];
  let next = first;
  const takeTurns = async (): Promise<void> => {
    for (let index = next++; index < jobs.length; index = next++) {
      outcomes[index - first] = await run(jobs[index], index);
    }
  };
  try {
    await Promise.all(Array.from({ length: size }, takeTurns));
    return outcomes;
  } finally {
    line.close();
    await pool.destroy();
  }
}
