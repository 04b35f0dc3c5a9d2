import { parentPort } from "node:worker_threads";
import type { Figures } from "@dd/kernel";
import { Installation, type Selection } from "./installation.ts";
import { type Job, runJob } from "./job.ts";

/** Progress is sent at most this often, in milliseconds. */
const PAUSE = 20;

export interface Task {
  readonly job: Job;
  readonly index: number;
  readonly selection: Selection;
  /** Shared with the main thread, which sets the entry at `index` to end the search. */
  readonly stops: Int32Array;
}

export interface Progress extends Figures {
  readonly index: number;
}

export default async function work({ job, index, selection, stops }: Task) {
  const { plugins } = await Installation.open(selection);
  let sent = -Infinity;
  return runJob(job, plugins, {
    signal: {
      get aborted(): boolean {
        return Atomics.load(stops, index) !== 0;
      },
    },
    onProgress({ nodes, cost }) {
      if (performance.now() - sent < PAUSE) return;
      sent = performance.now();
      parentPort?.postMessage({ index, nodes, cost } satisfies Progress);
    },
  });
}
