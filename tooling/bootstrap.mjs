// Installs and builds whatever is missing, all inside the checkout, and then runs an app, the
// tests, a tool's file or a script of the root's.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildConfigsOf, packages, root } from "./workspace.mjs";

const home = join(root, ".bootstrap");
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const bins = [home, root].map((folder) => join(folder, "node_modules/.bin"));
const env = {
  ...process.env,
  PATH: [...bins, process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: "1",
};

/** Standard output is kept for the app, so a step's own output goes to standard error. */
function run(command, args, stdout = 2) {
  const options = {
    cwd: root,
    env,
    stdio: ["ignore", stdout, 2],
    shell: process.platform === "win32",
  };
  const { status, error } = spawnSync(command, args, options);
  if (status === 0) return;
  console.error(`${command} ${args.join(" ")} failed${error ? `: ${error.message}` : ""}`);
  process.exit(status || 1);
}

/** Takes a step unless its products exist and were made from the same state. */
function ensure(name, state, products, step) {
  const stamp = join(home, `${name}.stamp`);
  const digest = createHash("sha256").update(state).digest("hex");
  if ([stamp, ...products].every(existsSync) && readFileSync(stamp, "utf8") === digest) return;
  mkdirSync(home, { recursive: true });
  step();
  writeFileSync(stamp, digest);
}

/** The names and dates of all that the build reads. */
function sourceState() {
  const folders = [...packages.map(({ folder }) => join(folder, "src")), join(root, "tooling")];
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  files.push(...packages.map(({ folder }) => join(folder, "package.json")));
  files.push(...packages.flatMap(buildConfigsOf));
  return files.map((file) => `${file} ${statSync(file).mtimeMs}`).join("\n");
}

ensure("pnpm", packageManager, [join(home, "node_modules/pnpm")], () => {
  const quiet = ["--no-save", "--no-audit", "--no-fund", "--loglevel=error"];
  run("npm", ["install", "--prefix", ".bootstrap", "--global=false", ...quiet, packageManager]);
});
const lock = readFileSync(join(root, "pnpm-lock.yaml"), "utf8");
ensure("install", lock, [join(root, "node_modules/.pnpm")], () => {
  const unattended = ["--ignore-scripts", "--config.confirmModulesPurge=false"];
  run("pnpm", ["install", "--frozen-lockfile", "--prod=false", ...unattended]);
});
const dists = packages.map(({ folder }) => join(folder, "dist"));
ensure("build", lock + sourceState(), dists, () => {
  run("node", ["tooling/build.mjs"]);
});

const [target, ...args] = process.argv.slice(2);
const app = packages.find(({ manifest }) => manifest.bin?.[target]);
if (app) {
  // npm runs scripts in the checkout's root, but the user's paths start from where they stood.
  process.chdir(process.env.INIT_CWD ?? ".");
  process.argv.splice(1, 2, join(app.folder, app.manifest.bin[target]));
  await import(pathToFileURL(process.argv[1]).href);
} else if (target === "test") {
  run("vitest", ["run", "--config", "tooling/vitest.config.mjs", ...args], 1);
} else if (target?.endsWith(".mjs")) {
  run("node", [target, ...args], 1);
} else if (target) {
  run("pnpm", [target, ...args], 1);
}
