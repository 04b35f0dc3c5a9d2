import { deepEqual } from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packages } from "../workspace.mjs";

/** A folder outside the checkout, which lasts as long as this process. */
export const scratch = mkdtempSync(join(tmpdir(), "dd-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const tarballs = join(scratch, "tarballs");

/** pnpm's shims set `NODE_PATH`, through which `require` would find the checkout's packages. */
const { NODE_PATH: _, ...env } = process.env;

/** Runs a program and gives its `stdout` and `stderr`. Throws with both if it fails. */
export async function run(cwd, command, ...args) {
  try {
    return await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`);
  }
}

/** The file that `pnpm pack` makes of a package. */
export function tarballOf(name) {
  const { version } = manifestOf(name);
  return join(tarballs, `${name.slice(1).replace("/", "-")}-${version}.tgz`);
}

function manifestOf(name) {
  return packages.find(({ manifest }) => manifest.name === name).manifest;
}

/** The named packages, and all of ours that they need. */
export function withDependencies(...names) {
  const needed = new Set(names);
  for (const name of needed) {
    const { dependencies, peerDependencies } = manifestOf(name);
    for (const other of Object.keys({ ...dependencies, ...peerDependencies })) {
      if (other.startsWith("@dd/")) needed.add(other);
    }
  }
  return [...needed];
}

/** A new project with nothing in it. */
export function emptyProject(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  return folder;
}

export function npmInstall(folder, ...args) {
  return run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);
}

/** Installs packed packages, and sees that no other of ours comes with them. */
export async function installPacked(folder, names) {
  deepEqual(withDependencies(...names), names, "the packages need others of ours");
  await npmInstall(folder, "--ignore-scripts", ...names.map(tarballOf));
  const installed = readdirSync(join(folder, "node_modules/@dd")).map((name) => `@dd/${name}`);
  deepEqual(installed.toSorted(), names.toSorted());
  return folder;
}
