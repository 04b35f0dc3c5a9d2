import { once } from "node:events";
import { UsageError } from "@dd/kernel";
import { Worker } from "bullmq";
import { checkArgument, pathIn } from "../arguments.ts";
import { execute, type Outcome } from "../execute.ts";
import { isFile } from "../files.ts";
import { emptyRow } from "../row.ts";
import { note } from "../terminal.ts";
import type { Trial } from "../trial.ts";
import { answered, hostOf, openQueue, QUEUE_NAME } from "./connection.ts";

/** How often a job may lose its worker before it is a failed row. */
const MOST_STALLS = 3;
const PARTING = 3000;

export interface WorkerOptions {
  readonly redis: string;
  readonly jobs: number;
  readonly memory: number;
  /** The seconds after which a silent worker's job goes to another. */
  readonly lease: number;
  readonly plugin?: readonly string[];
}

/** Throws if a trial from the queue would load code, or read or write a file that it did not bring. */
function checkTrial({ options, enclosures }: Trial): void {
  for (const option of options) {
    checkArgument(option);
    const path = pathIn(option);
    if (path && isFile(path) && !enclosures.some(({ name }) => name === path)) {
      throw new UsageError(`the file ${path} did not come with the job`);
    }
  }
}

async function work(trial: Trial, options: WorkerOptions, signal: AbortSignal): Promise<Outcome> {
  try {
    checkTrial(trial);
  } catch (error) {
    return { row: emptyRow(trial, "refused", (error as Error).message) };
  }
  const memoryMiB = Math.min(Number(trial.memoryMiB) || Infinity, options.memory);
  return execute({ ...trial, memoryMiB }, options.plugin ?? [], signal);
}

/** Takes trials from the queue until the signal comes. Those in hand then go back to the queue. */
export async function serve(options: WorkerOptions, signal: AbortSignal): Promise<void> {
  const { redis, jobs, lease } = options;
  await (await openQueue(redis)).close();
  const lockDuration = Math.ceil(1000 * lease);
  const worker = new Worker<Trial, Outcome>(QUEUE_NAME, ({ data }) => work(data, options, signal), {
    connection: { url: redis },
    concurrency: jobs,
    lockDuration,
    stalledInterval: lockDuration,
    maxStalledCount: MOST_STALLS,
  });
  let complaint = "";
  worker.on("active", ({ data }) => note(`running ${data.suite} ${data.circuit}`));
  worker.on("error", ({ message }) => {
    if (message !== complaint) note(`Redis at ${hostOf(redis)}: ${message}`);
    complaint = message;
  });
  note(`Serving ${hostOf(redis)}`);
  if (!signal.aborted) await once(signal, "abort");
  await answered(worker.close(), PARTING).catch(() => undefined);
}
