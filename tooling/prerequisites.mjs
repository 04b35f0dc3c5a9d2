import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root } from "./workspace.mjs";

/** Skips the running test and says why, or fails it under `CI=true`. */
function missing(context, what) {
  if (process.env.CI === "true") throw new Error(`${what} is missing, and CI needs it`);
  console.warn(`Skipped "${context.task.name}": ${what} is missing`);
  context.skip(`${what} is missing`);
}

/** The path of a system program, under the first of its names that is on the PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return paths.find(existsSync);
}

/** The path of a system program that a test cannot do without. */
export function program(context, ...names) {
  return findProgram(...names) ?? missing(context, `the program ${names[0]}`);
}

/** The path of a file of the public benchmark corpus, which lies beside the checkout. */
export function corpus(context, file = "") {
  const path = join(root, "../shared/corpus", file);
  return existsSync(path) ? path : missing(context, `../shared/corpus/${file}`);
}
