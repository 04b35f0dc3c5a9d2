import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { multiplier } from "@dd/circuit";
import { expect, onTestFinished } from "vitest";
import { blifOf } from "../src/netlist.ts";

const ddbench = fileURLToPath(new URL("../bin/ddbench.js", import.meta.url));

/** A plugin whose methods misbehave. `gate` counts its calls, and waits for the file `open`. */
const PLUGIN = `
import { appendFileSync, existsSync } from "node:fs";
import { size } from "@dd/cost-size";
import { sift } from "@dd/reorder";
const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
const methods = {
  crash: () => process.kill(process.pid, "SIGKILL"),
  hog() {
    const ballast = Buffer.alloc(400 * 2 ** 20, 1);
    while (ballast.length) nap();
  },
  patient(diagram, options) {
    while (!options.budget.exhausted()) nap();
    return sift(diagram, options);
  },
  gate(diagram, options) {
    appendFileSync("calls", options.seed + "\\n");
    while (options.seed > 1 && existsSync("calls") && !existsSync("open")) nap();
    return sift(diagram, { ...options, cost: size() });
  },
};
export const plugin = {
  name: "trouble",
  methods: Object.entries(methods).map(([name, run]) => ({ name, summary: name, run })),
};`;

/** A running program, which ends with the test at the latest. */
export function watch(child: ChildProcess) {
  const said = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.on("data", (chunk) => {
      said[stream] += chunk;
    });
  }
  const ended = new Promise<typeof said & { status: number | null }>((resolve) =>
    child.on("close", (status) => resolve({ ...said, status })),
  );
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return { child, said, ended };
}

export async function until(condition: () => unknown): Promise<void> {
  await expect.poll(condition, { timeout: 90_000, interval: 50 }).toBeTruthy();
}

/** A folder with `mult3.blif`, `trouble.mjs` and the given files, in which `ddbench` runs. */
export function scratch(files: Record<string, string> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "ddbench-test-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name: string): string => join(cwd, name);
  const write = (name: string, text: string): void =>
    writeFileSync(path(name), text, { mode: 0o755 });
  const all = { "mult3.blif": blifOf(multiplier(3)), "trouble.mjs": PLUGIN, ...files };
  for (const [name, text] of Object.entries(all)) write(name, text);
  const start = (line: string) => {
    const env = { ...process.env, TMPDIR: cwd };
    return watch(spawn(process.execPath, [ddbench, ...line.split(" ")], { cwd, env }));
  };
  return {
    cwd,
    path,
    write,
    start,
    read: (name: string): string => readFileSync(path(name), "utf8"),
    run: (line: string) => start(line).ended,
    async json(line: string, status = 0) {
      const ending = await start(line.replace(/ -- |$/, " --json$&")).ended;
      expect(ending.status, ending.stderr).toBe(status);
      return JSON.parse(ending.stdout);
    },
  };
}
