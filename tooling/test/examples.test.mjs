import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, relative } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { packages, root } from "../workspace.mjs";

const run = promisify(execFile);
const manual = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const pages = [
  join(root, "README.md"),
  ...manual.map((name) => join(root, "docs", name)),
  ...packages.map(({ folder }) => join(folder, "README.md")),
];

/** A user's folder: the example files, with every package installed. */
function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "dd-examples-"));
  cpSync(join(root, "docs/examples"), folder, { recursive: true });
  cpSync(join(root, "docs/examples"), join(folder, "docs/examples"), { recursive: true });
  for (const name of ["@dd", ".bin"])
    mkdirSync(join(folder, "node_modules", name), { recursive: true });
  for (const { folder: source, manifest } of packages) {
    symlinkSync(source, join(folder, "node_modules", manifest.name));
    for (const [name, file] of Object.entries(manifest.bin ?? {})) {
      const script = `#!/bin/sh\nexec "${process.execPath}" "${join(source, file)}" "$@"\n`;
      writeFileSync(join(folder, "node_modules/.bin", name), script, { mode: 0o755 });
    }
  }
  return folder;
}

/** A `js` block is a module. Each `console.log(x); // text` must print that text. */
async function runModule(code, cwd) {
  writeFileSync(join(cwd, "example.mjs"), code);
  const { stdout } = await run(process.execPath, ["example.mjs"], { cwd });
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map(([, text]) => text);
  let printed = stdout.split("\n");
  for (const line of promised) {
    expect(printed).toContain(line);
    printed = printed.slice(printed.indexOf(line) + 1);
  }
}

/** In an `sh` block, each line that runs one of the apps must succeed. */
async function runCommands(code, cwd) {
  const PATH = join(cwd, "node_modules/.bin") + delimiter + process.env.PATH;
  const lines = code.replaceAll("\\\n", "").replaceAll("npm start -- ", "ddopt ").split("\n");
  for (const line of lines.filter((text) => /^(.*\| )?dd(opt|bench) /.test(text))) {
    await run("sh", ["-c", line], { cwd, env: { ...process.env, PATH }, maxBuffer: 1 << 26 });
  }
}

describe.each(pages.map((page) => [relative(root, page), page]))("%s", (_, page) => {
  it("has examples that run and print what they say", async () => {
    const blocks = [...readFileSync(page, "utf8").matchAll(/^```(js|sh)\n(.*?)^```$/gms)];
    const folder = scratchFolder();
    try {
      for (const [, language, code] of blocks) {
        await (language === "js" ? runModule : runCommands)(code, folder);
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it("links only to files that exist", () => {
    const prose = readFileSync(page, "utf8").replace(/^```.*?^```$|`[^`\n]*`/gms, "");
    const links = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map(([, link]) => link);
    expect(links.filter((link) => !existsSync(join(page, "..", link)))).toEqual([]);
  });
});
