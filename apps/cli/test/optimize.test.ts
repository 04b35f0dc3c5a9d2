import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { programPath } from "@dd/cli";
import { describe, expect, test } from "vitest";
import { corpus, program } from "#prerequisites";
import { AS_DECLARED, scratch } from "./run.ts";

/** A method that sifts and says so, then spends steps until it is stopped or has used `spin` ms. */
const SPINNER = `
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { sift } from "@dd/reorder";
export const plugin = { name: "spinner", methods: [{
  name: "spin",
  options: { spin: { type: "number", summary: "milliseconds" } },
  run(diagram, options) {
    const result = sift(diagram, options);
    if (!isMainThread) writeSync(2, "spinning\\n");
    const end = Date.now() + (options.settings.spin ?? Infinity);
    while (options.budget.spend(100) && Date.now() < end);
    return { ...result, stopped: options.budget.exhausted() ?? "converged" };
  },
}] };`;

/** A method whose result depends on nothing but the seed, and which is slow enough for a worker. */
const SHUFFLER = `
import { createRandom, figuresOf, orderOf } from "@dd/kernel";
export const plugin = { name: "shuffler", methods: [{
  name: "shuffle",
  run(diagram, { cost, seed, budget }) {
    const before = figuresOf(diagram, cost);
    diagram.setOrder(createRandom(seed).shuffle([...diagram.inputs]));
    for (const end = Date.now() + 300; Date.now() < end && budget.spend(100); );
    const after = figuresOf(diagram, cost);
    return { before, after, order: orderOf(diagram), optimal: false, stopped: "converged" };
  },
}] };`;

describe("optimize", () => {
  test("prints the agreed JSON, with the known size of C432", (context) => {
    const file = corpus(context, "lgsynth91/C432.blif");
    const report = scratch().json(`optimize ${file} ${AS_DECLARED}`);
    expect(report).toMatchObject({ inputs: 36, outputs: 7, family: "robdd", cost: "size" });
    expect(report).toMatchObject({ after: { nodes: 1732, cost: 1732 }, optimal: false });
    expect(Object.keys(report.seconds)).toEqual(["read", "build", "optimize", "verify"]);
    expect(report.peakMemoryBytes).toBeGreaterThan(1e7);
  });

  test("writes a netlist that ABC accepts, and an order that gives the size again", (context) => {
    const abc = program(context, "berkeley-abc", "abc");
    const { cwd, json } = scratch();
    const { after } = json("optimize adder.blif --method sift -o small.blif -o best.order");
    const check = spawnSync(abc, ["-c", "cec adder.blif small.blif"], { cwd, encoding: "utf8" });
    expect(check.stdout).toContain("Networks are equivalent");
    expect(json("stats adder.blif --start best.order").nodes).toBe(after.nodes);
  });

  test("keeps pins and groups, and verifies exactly on request", () => {
    const line = "--start declared --method sift --pin a3 --group a0,b7 --verify exact";
    const { order, verified } = scratch().json(`optimize adder.blif ${line}`);
    expect(order[3]).toBe("a3");
    expect(Math.abs(order.indexOf("a0") - order.indexOf("b7"))).toBe(1);
    expect(verified).toBe("exact");
  });

  test("warns of an option that the run does not use", () => {
    const { stderr } = scratch().run("optimize adder.blif --method none --set penalty=2");
    expect(stderr).toContain("penalty has no effect without --cost linear");
  });

  test("runs the same search whichever formats it had to load", () => {
    const { json, run, read } = scratch();
    const piped = run("optimize - --method sift --json", read("adder.blif"));
    expect(JSON.parse(piped.stdout).steps).toBe(json("optimize adder.blif --method sift").steps);
  });

  test("reads packed standard input", () => {
    const { stdout } = scratch().run("optimize -", gzipSync(".i 2\n.o 1\n11 1\n"));
    expect(stdout).toMatch(/standard input: 2 inputs, 1 output;.*nodes +2 +2/s);
  });

  test("writes the best result after Ctrl-C", async () => {
    const { start, run } = scratch({ "spin.mjs": SPINNER });
    const child = start("optimize adder.blif --plugin spin.mjs --method spin -o best.blif --json");
    const output: Buffer[] = [];
    child.stdout.on("data", (chunk) => output.push(chunk));
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([0, null]);
    expect(JSON.parse(Buffer.concat(output).toString()).stopped).toBe("aborted");
    expect(run("equiv adder.blif best.blif").status).toBe(0);
  });

  test("gives the same result in a worker as on the main thread", () => {
    const { run } = scratch({ "spin.mjs": SPINNER });
    const line = "optimize adder.blif --start declared --plugin spin.mjs --method spin --json";
    const [quick, slow] = [0, 400].map((spin) => run(`${line} --set spin=${spin}`));
    expect(slow.stderr).toContain("spinning");
    expect(JSON.parse(slow.stdout).order).toEqual(JSON.parse(quick.stdout).order);
  });

  test("keeps the best of its threads' seeds", () => {
    const { json } = scratch({ "shuffle.mjs": SHUFFLER });
    const nodes = (options: string): number =>
      json(`optimize adder.blif --plugin shuffle.mjs --method shuffle ${options}`).after.nodes;
    const alone = [nodes("--seed 5"), nodes("--seed 6")];
    expect(alone[0]).not.toBe(alone[1]);
    expect(nodes("--seed 5 --threads 2")).toBe(Math.min(...alone));
  });
});

describe("errors", () => {
  test.each([
    ["optimize adder.blif --family robbd", 'Did you mean "robdd"?'],
    ["optimize adder.blif --method sfit", 'Did you mean "sift"?'],
    ["optimize adder.blif --cost pahts", 'Did you mean "paths"?'],
    ["optimize adder.blif --set penatly=1", 'Did you mean "penalty"?'],
    ["optimise adder.blif", "Did you mean optimize?"],
    ["optimize adder.blif --max-nodes many", "whole number"],
    ["optimize missing.blif", "missing.blif: cannot be read"],
    ["optimize broken.blif", "broken.blif:4:"],
    ["optimize adder.blif -o out.xyz", "does not tell a format"],
    ["optimize broken.blif -o nowhere/out.blif", "nowhere/out.blif: cannot be written"],
  ])("%s exits with 2 and says why", (line, message) => {
    const { run } = scratch({ "broken.blif": ".inputs a\n.outputs y\n.names a y\n11 1\n" });
    const { status, stdout, stderr } = run(line);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([status, stdout]).toEqual([2, ""]);
  });

  test("a limit before any result exits with 3, advises, and leaves the old file", () => {
    const { run, read, list } = scratch({ "out.blif": "old" });
    const { status, stderr } = run("optimize adder.blif --max-nodes 10 -o out.blif");
    expect([status, read("out.blif"), list()]).toEqual([3, "old", ["adder.blif", "out.blif"]]);
    expect(stderr).toContain("--max-nodes");
  });
});

describe("written files", () => {
  test("survive a write that fails half way, and the other files are still written", (context) => {
    const shell = program(context, "bash");
    const { cwd, read, list } = scratch({ "out.blif": "old" });
    const line = `optimize adder.blif ${AS_DECLARED} -o out.blif -o out.order`;
    const script = `ulimit -f 2; exec "$0" "$1" ${line}`;
    const { status } = spawnSync(shell, ["-c", script, process.execPath, programPath], { cwd });
    expect([status, read("out.blif")]).toEqual([2, "old"]);
    expect(list()).toEqual(["adder.blif", "out.blif", "out.order"]);
  });

  test("keep their links and permissions", () => {
    const { path, json, read } = scratch({ "real.order": "old" });
    chmodSync(path("real.order"), 0o600);
    symlinkSync("real.order", path("link.order"));
    const { order } = json(`optimize adder.blif ${AS_DECLARED} -o link.order`);
    expect(read("real.order")).toBe(`${order.join("\n")}\n`);
    expect(lstatSync(path("link.order")).isSymbolicLink()).toBe(true);
    expect(statSync(path("real.order")).mode & 0o777).toBe(0o600);
  });
});

describe("a format that cannot hold the result", () => {
  const files = {
    "text.csv": "a,b,r\n1,-,7\n0,1,air\n",
    "numbers.csv": "a,b,r\n1,-,7\n0,1,8\n",
    "partial.csv": "a,b,r\n1,-,yes\n0,1,no\n",
    "whole.csv": "a,b,r\n1,-,yes\n0,-,no\n",
  };

  test.each([
    ["text.csv -o f.dddmp", /f\.dddmp: .*"air"/],
    ["numbers.csv -o f.blif", /f\.blif: .*"7" is not a truth value/],
    ["partial.csv --set default=maybe -o f.pla", /f\.pla: .*"maybe"/],
    ["adder.blif --set cover-output=carry -o f.cnf", /f\.cnf: .*"carry"/],
  ])("is refused before the search: %s", (line, message) => {
    const { status, stdout, stderr } = scratch(files).run(`optimize ${line} --method sift`);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
  });

  test.each(["numbers.csv -o f.dddmp", "whole.csv --set default=maybe -o f.blif"])(
    "is not suspected where the results fit: %s",
    (line) => {
      const { status, stderr } = scratch(files).run(`optimize ${line} --method sift`);
      expect([status, stderr]).toEqual([0, ""]);
    },
  );
});
