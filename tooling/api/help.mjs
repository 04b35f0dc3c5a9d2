import { execFileSync } from "node:child_process";

/** What `--help` prints for a program and for each command below it, as `{ words, text }`. */
export function helpPages(script, words = []) {
  const env = { ...process.env, NO_COLOR: "1" };
  const options = { encoding: "utf8", env };
  const text = execFileSync(process.execPath, [script, ...words, "--help"], options).trimEnd();
  const section = /^Commands:\n((?: .*\n?)+)/m.exec(text)?.[1] ?? "";
  const commands = [...section.matchAll(/^ {2}([\w-]+)/gm)].map(([, name]) => name);
  return [
    { words, text },
    ...commands
      .filter((name) => name !== "help")
      .flatMap((name) => helpPages(script, [...words, name])),
  ];
}
