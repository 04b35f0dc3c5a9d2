import { setMaxListeners } from "node:events";
import pLimit from "p-limit";
import { execute, type Pool } from "./execute.ts";

/** Runs trials on this machine, `jobs` at a time. */
export function localPool(jobs: number, plugins: readonly string[]): Pool {
  return async (trials, deliver, signal) => {
    const limit = pLimit(jobs);
    const failure = new AbortController();
    const stop = AbortSignal.any([signal, failure.signal]);
    setMaxListeners(0, stop);
    const runs = trials.map((trial) =>
      limit(async () => {
        if (!stop.aborted) deliver(trial, await execute(trial, plugins, stop));
      }).catch((error) => failure.abort(error)),
    );
    await Promise.all(runs);
    stop.throwIfAborted();
  };
}
