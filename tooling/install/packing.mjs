import { deepEqual } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { buildDeclarations } from "../declarations.mjs";
import { packages, root } from "../workspace.mjs";
import { run, tarballOf, tarballs } from "./scratch.mjs";

/** Packs every built package with its types, as a release does. */
export async function pack() {
  buildDeclarations();
  await run(root, "pnpm", "--filter", "@dd/*", "pack", "--pack-destination", tarballs);
}

/** Every tarball has its licence and README, and satisfies publint and arethetypeswrong. */
export async function checkTarballs() {
  const problems = [];
  for (const { manifest } of packages) {
    const bytes = new Uint8Array(readFileSync(tarballOf(manifest.name)));
    const found = [...(await contentProblems(bytes)), ...(await typeProblems(manifest, bytes))];
    problems.push(...found.map((problem) => `${manifest.name}: ${problem}`));
  }
  deepEqual(problems, []);
  return `${packages.length} packages`;
}

async function contentProblems(bytes) {
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: "warning" });
  const { stdout } = await run(tarballs, "tar", "-tzf", tarballOf(pkg.name));
  const files = stdout.split("\n").map((path) => path.replace("package/", ""));
  return [
    ...messages.map((message) => formatMessage(message, pkg)),
    ...["LICENSE", "README.md"].filter((name) => !files.includes(name)).map((name) => `no ${name}`),
    ...(pkg.bin || pkg.sideEffects === false ? [] : ['no "sideEffects": false']),
  ];
}

async function typeProblems(manifest, bytes) {
  if (!manifest.exports) return [];
  const analysis = await checkPackage(createPackageFromTarballData(bytes));
  if (!analysis.types) return ["no types"];
  // An app is an ES module alone, which `require` loads since Node 20.19.
  const excused = ({ kind }) => manifest.bin && kind === "CJSResolvesToESM";
  return analysis.problems.filter((it) => !excused(it)).map((it) => JSON.stringify(it));
}
