import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { programPath } from "@dd/cli";
import { expect, onTestFinished } from "vitest";

/** A folder outside the workspace, with the adder and the given files, in which `ddopt` runs. */
export function scratch(files: Record<string, string> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "ddopt-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name: string): string => join(cwd, name);
  cpSync(new URL("../../../docs/examples/adder.blif", import.meta.url), path("adder.blif"));
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  const words = (line: string): string[] => [programPath, ...line.split(" ")];
  const run = (line: string, input?: string | Uint8Array) =>
    spawnSync(process.execPath, words(line), { cwd, input, encoding: "utf8" });
  return {
    cwd,
    path,
    run,
    start: (line: string) => spawn(process.execPath, words(line), { cwd }),
    json(line: string, status = 0) {
      const result = run(`${line} --json`);
      expect(result.status, result.stderr).toBe(status);
      return JSON.parse(result.stdout);
    },
    read: (name: string): string => readFileSync(path(name), "utf8"),
    list: (): string[] => readdirSync(cwd).sort(),
  };
}

/** Builds in the declared order and leaves it alone. */
export const AS_DECLARED = "--method none --start declared --no-dynamic";
