import { fileURLToPath } from "node:url";
import { type ChildLimits, complaintOf, type Ending, runChild } from "../child.ts";
import { readCircuit } from "../files.ts";
import type { Attempt, Search, Subject } from "./sample.ts";

/** A program that builds and searches once, in a fresh process. */
export type Side = (subject: Subject, search: Search, limits: ChildLimits) => Promise<Attempt>;

function failureOf(ending: Ending, { timeoutSeconds }: ChildLimits): string {
  return ending.struck ? `over ${timeoutSeconds} s` : complaintOf(ending);
}

export function ourSide(singleThreaded: boolean): Side {
  const script = fileURLToPath(new URL("timed.worker.js", import.meta.url));
  const node = singleThreaded ? ["--single-threaded", script] : [script];
  return async ({ blif, order }, search, limits) => {
    const words = [...node, search, blif, ...(order ? [order] : [])];
    const ending = await runChild(process.execPath, words, { ...limits, apart: true });
    return ending.exit === 0 ? JSON.parse(ending.stdout) : failureOf(ending, limits);
  };
}

/**
 * CUDD's example program. It prints CPU times, in steps of 0.01 s, for the reordering and for the
 * whole run. The build is what remains after the reordering and after an idle run, which starts,
 * reads the same file and builds the diagram of one input.
 */
export function cuddSide(nanotrav: string): Side {
  return async ({ blif, order }, search, limits) => {
    const run = (...words: string[]): Promise<Ending> => {
      const start = order ? ["-order", order] : [];
      return runChild(nanotrav, ["-p", "1", ...start, ...words, blif], { ...limits, apart: true });
    };
    const full = await run("-reordering", search);
    const reordered = /from (\d+) to .*?(\d+) nodes in (\S+) sec/s.exec(full.stdout);
    if (full.exit !== 0 || !reordered) return failureOf(full, limits);
    const idle = await run("-node", (await readCircuit(blif)).inputs[0]);
    const [whole, start] = [full, idle].map(({ stdout }) => ({
      cpu: Number(/^total time = (\S+) sec/m.exec(stdout)?.[1]),
      bytes: 1024 * Number(/^Maximum resident size\s*=\s*(\d+)K/m.exec(stdout)?.[1]),
    }));
    if (Number.isNaN(whole.cpu + start.cpu)) return "nanotrav printed no total time";
    const [built, final, searchCpu] = reordered.slice(1).map(Number);
    return {
      // CUDD counts the terminal.
      builtNodes: built - 1,
      finalNodes: final - 1,
      buildCpu: Math.max(0, Number((whole.cpu - searchCpu - start.cpu).toFixed(3))),
      searchCpu,
      processCpu: whole.cpu,
      processWall: full.seconds,
      peakBytes: whole.bytes,
      idleBytes: start.bytes,
    };
  };
}
