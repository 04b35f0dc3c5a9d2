// Packs the built packages, and uses them as a stranger would, in empty folders outside the checkout.
import { checkBrowser, checkBundleSize } from "./install/browser.mjs";
import {
  checkDdbench,
  checkDdopt,
  checkPlugin,
  installCommandLine,
  installFromGit,
  installPlugin,
} from "./install/commands.mjs";
import {
  checkCore,
  checkLoading,
  checkTypes,
  installAll,
  installCore,
} from "./install/libraries.mjs";
import { checkTarballs, pack } from "./install/packing.mjs";

/** Reports a step, and gives what it returns. A failure does not stop the steps that can go on. */
async function step(title, work, describe = () => "") {
  const start = performance.now();
  try {
    const result = await work();
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    console.log(`ok      ${title}${describe(result)} (${seconds} s)`);
    return result ?? true;
  } catch (error) {
    console.log(`FAILED  ${title}\n${error.message.replace(/^/gm, "        ")}`);
    process.exitCode = 1;
  }
}

const noted = (note) => `: ${note}`;

/** The checks by name. All but `git` use the tarballs. */
const GROUPS = {
  async git() {
    const folder = await step("The repository installs from git", installFromGit);
    if (!folder) return;
    await step("ddopt runs from git", () => checkDdopt(folder));
    await step("ddbench runs from git", () => checkDdbench(folder));
  },
  async tarballs() {
    await step("publint and arethetypeswrong pass", checkTarballs, noted);
  },
  async core() {
    const folder = await step("Four packages install alone", installCore);
    if (!folder) return;
    await step("They sift in Node", () => checkCore(folder));
    await step("They bundle small", () => checkBundleSize(folder), noted);
    await step("They sift in Chromium and in a Web Worker", () => checkBrowser(folder));
  },
  async all() {
    const folder = await step("All packages install", installAll);
    if (!folder) return;
    await step("They load by import and require, with no side effect", () => checkLoading(folder));
    await step("Their types compile", () => checkTypes(folder));
    await step("The packed ddbench runs", () => checkDdbench(folder));
  },
  async cli() {
    const folder = await step("The command line installs", installCommandLine);
    if (!folder) return;
    await step("The packed ddopt runs", () => checkDdopt(folder));
    const plugin = await step("A third-party cost installs and conforms", installPlugin);
    if (plugin) await step("It loads with --plugin", () => checkPlugin(folder, plugin));
  },
};

async function checkPacked(names) {
  if (names.length === 0 || !(await step("Every package packs with its types", pack))) return;
  for (const name of names) await GROUPS[name]();
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (!chosen.every((name) => Object.hasOwn(GROUPS, name))) {
  console.error(`The checks are: ${Object.keys(GROUPS).join(", ")}`);
  process.exit(2);
}
await Promise.all([
  chosen.includes("git") && GROUPS.git(),
  checkPacked(chosen.filter((name) => name !== "git")),
]);
