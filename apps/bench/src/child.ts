import { spawn } from "node:child_process";
import { setMaxListeners } from "node:events";
import { readFileSync } from "node:fs";

/** How long a process has to hand in its best result once its time is up, in milliseconds. */
const GRACE = 5000;
const MEMORY_POLL = 200;
const LONGEST_TIMER = 2 ** 31 - 1 - GRACE;

export interface ChildLimits {
  readonly timeoutSeconds: number;
  readonly memoryMiB?: number;
  /** Kills the process, and rejects the run. */
  readonly signal?: AbortSignal;
  /**
   * Start it from a shell, in a process group of its own. Linux counts the memory of the process
   * that forked towards a child's peak, and a shell has almost none.
   */
  readonly apart?: boolean;
}

export interface Ending {
  /** The exit code, or the name of the signal that ended the process. */
  readonly exit: number | string;
  readonly struck?: "timeout" | "memory";
  readonly stdout: string;
  readonly stderr: string;
  readonly seconds: number;
}

/** The resident memory of a process in MiB, or 0 where the system has no `/proc`. */
function residentMiB(pid?: number): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    return Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** Runs a program to its end or to a limit. It rejects only if it cannot start or is aborted. */
export function runChild(program: string, words: readonly string[], limits: ChildLimits) {
  const { timeoutSeconds, memoryMiB = Infinity, signal } = limits;
  const apart = limits.apart && process.platform !== "win32";
  return new Promise<Ending>((resolve, reject) => {
    signal?.throwIfAborted();
    const began = performance.now();
    const child = apart
      ? spawn("sh", ["-c", '"$@"; exit', "sh", program, ...words], { detached: true })
      : spawn(program, words);
    const kill = (how: NodeJS.Signals): void => {
      const running = child.exitCode === null && child.signalCode === null;
      if (running && child.pid) process.kill(apart ? -child.pid : child.pid, how);
    };
    const abort = (): void => kill("SIGKILL");
    signal?.addEventListener("abort", abort);
    child.stdin.destroy();
    const text = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (chunk: string) => {
        text[stream] += chunk;
      });
    }
    let struck: Ending["struck"];
    const strike = (limit: Ending["struck"], how: NodeJS.Signals): void => {
      struck ??= limit;
      kill(how);
    };
    const timeout = Math.min(1000 * timeoutSeconds, LONGEST_TIMER);
    const timers = [
      setTimeout(strike, timeout, "timeout", "SIGTERM"),
      setTimeout(strike, timeout + GRACE, "timeout", "SIGKILL"),
      setInterval(() => {
        if (residentMiB(child.pid) > memoryMiB) strike("memory", "SIGKILL");
      }, MEMORY_POLL),
    ];
    child.on("error", reject).on("close", (code, killer) => {
      for (const timer of timers) clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      if (signal?.aborted) return reject(signal.reason);
      const seconds = (performance.now() - began) / 1000;
      resolve({ exit: code ?? String(killer), struck, ...text, seconds });
    });
  });
}

/** Why a process gave no result, in one line. */
export function complaintOf({ exit, stderr }: Ending): string {
  const lines = stderr.split("\n").filter((line) => line.trim() && !/warning:/.test(line));
  const said = lines.find((line) => /^ddopt:|Error\b|ERROR/.test(line)) ?? lines[0];
  return said?.replace(/^ddopt: /, "") ?? `the process ended with ${exit}`;
}

/** A signal that Ctrl-C and `SIGTERM` abort, so that children end and scratch folders go. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(name, () => controller.abort());
  setMaxListeners(0, controller.signal);
  return controller.signal;
}
