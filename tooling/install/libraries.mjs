import { deepEqual, equal } from "node:assert/strict";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importable, packages, root } from "../workspace.mjs";
import { emptyProject, installPacked, run } from "./scratch.mjs";

const CORE = ["@dd/kernel", "@dd/robdd", "@dd/cost-size", "@dd/reorder"];

/** What `siftPairs` gives: 2⁴ − 2 nodes become 2 × 3, and 4³ − 3³ assignments satisfy. */
export const SIFTED = { before: 14, after: 6, count: "37" };

function projectWith(name, program) {
  const folder = emptyProject(name);
  cpSync(join(root, "tooling/install/programs", program), join(folder, program));
  return folder;
}

/** A project with the four packages that sifting needs, and `sift.mjs`. */
export function installCore() {
  return installPacked(projectWith("core", "sift.mjs"), CORE);
}

export async function checkCore(folder) {
  const installed = readdirSync(join(folder, "node_modules")).filter((name) => name[0] !== ".");
  deepEqual(installed, ["@dd"]);
  const script = 'import("./sift.mjs").then((it) => console.log(JSON.stringify(it.siftPairs())))';
  deepEqual(JSON.parse((await run(folder, "node", "-e", script)).stdout), SIFTED);
}

/** A project with every package, and `load.mjs`. */
export function installAll() {
  const names = packages.map(({ manifest }) => manifest.name);
  return installPacked(projectWith("all", "load.mjs"), names);
}

export async function checkLoading(folder) {
  const names = importable.map(({ manifest }) => manifest.name);
  const { stdout, stderr } = await run(folder, "node", "--no-warnings", "load.mjs", ...names);
  equal(stdout + stderr, "");
}

/** A strict user's compiler, which checks our declarations too, accepts them in both forms. */
export async function checkTypes(folder) {
  const source = importable
    .filter(({ manifest }) => !manifest.bin)
    .map(({ manifest }, index) => `export * as library${index} from "${manifest.name}";\n`);
  const files = ["user.mts", "user.cts"];
  for (const file of files) writeFileSync(join(folder, file), source.join(""));
  const compilerOptions = { strict: true, module: "node16", target: "es2022", types: [] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  await run(folder, "node", join(root, "node_modules/typescript/bin/tsc"), "--noEmit");
}
