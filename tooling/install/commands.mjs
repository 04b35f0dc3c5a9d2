import { equal, match, ok, rejects } from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../workspace.mjs";
import {
  emptyProject,
  installPacked,
  npmInstall,
  run,
  scratch,
  withDependencies,
} from "./scratch.mjs";

const examples = join(root, "docs/examples");
const adder = join(examples, "adder.blif");

const command = (folder, name, ...args) =>
  run(folder, join(folder, "node_modules/.bin", name), ...args);
const ddopt = async (folder, ...args) =>
  JSON.parse((await command(folder, "ddopt", ...args, "--json")).stdout);

export function installCommandLine() {
  return installPacked(emptyProject("cli"), withDependencies("@dd/cli"));
}

/** Installs the last commit, since git sees nothing else. */
export async function installFromGit() {
  const folder = emptyProject("git");
  const commit = (await run(root, "git", "rev-parse", "HEAD")).stdout.trim();
  await npmInstall(folder, `git+${pathToFileURL(join(root, "."))}#${commit}`);
  return folder;
}

/** Does the main job, and touches each part that is loaded late: threads, CSV and drawing. */
export async function checkDdopt(folder) {
  const outputs = ["-o", "best.blif", "-o", "best.svg"];
  const search = ["--start", "declared", "--no-dynamic", "--threads", "2", "--max-steps", "20000"];
  const { before, after } = await ddopt(folder, "optimize", adder, ...search, ...outputs);
  ok(after.nodes < before.nodes, `${before.nodes} nodes became ${after.nodes}`);
  equal((await ddopt(folder, "equiv", adder, "best.blif")).equivalent, true);
  match(readFileSync(join(folder, "best.svg"), "utf8"), /<svg/);
  const table = join(examples, "shipping.csv");
  equal((await ddopt(folder, "optimize", table, "--method", "sift")).family, "mtbdd");

  ok(!existsSync(join(folder, "node_modules/@yowasp")), "Yosys was installed unasked");
  writeFileSync(join(folder, "wire.v"), "module m(input a, output y); assign y = a; endmodule\n");
  await rejects(ddopt(folder, "stats", "wire.v"), /npm install @yowasp\/yosys/);
}

/** Runs a suite of one row, for which `ddbench` has to find and start `ddopt`. */
export async function checkDdbench(folder) {
  const row = "own,adder.blif,--method sift,after.nodes,at most,38";
  writeFileSync(join(folder, "targets.csv"), `suite,file,arguments,field,rule,target\n${row}\n`);
  const files = ["--targets", "targets.csv", "--corpus", examples, "--export", "exported"];
  await command(folder, "ddbench", "suite", ...files);
  const [result] = readdirSync(join(folder, "exported"), { recursive: true }).filter((name) =>
    name.endsWith(".blif"),
  );
  equal((await ddopt(folder, "equiv", adder, join("exported", result))).equivalent, true);
}

/** The example cost as its author has it: with the packed kernel and testkit, and passing. */
export async function installPlugin() {
  const folder = join(scratch, "cost-widest");
  cpSync(join(examples, "cost-widest"), folder, { recursive: true });
  await installPacked(folder, withDependencies("@dd/kernel", "@dd/testkit"));
  // npm has put the tarballs' paths where the author has ranges.
  cpSync(join(examples, "cost-widest/package.json"), join(folder, "package.json"));
  match((await run(folder, "npm", "test")).stdout, /pass [1-9]/);
  return folder;
}

/** `ddopt` takes the plugin from its folder, where it has a kernel of its own, and by its name. */
export async function checkPlugin(folder, plugin) {
  async function optimizeWith(spec) {
    const options = ["--plugin", spec, "--cost", "widest", "--method", "sift"];
    const start = ["--start", "declared", "--no-dynamic"];
    const { cost, before, after } = await ddopt(folder, "optimize", adder, ...options, ...start);
    equal(cost, "widest");
    ok(after.cost < before.cost, `a width of ${before.cost} became ${after.cost}`);
  }
  await optimizeWith(plugin);
  await npmInstall(folder, "--install-links", plugin);
  await optimizeWith("dd-cost-widest");
}
