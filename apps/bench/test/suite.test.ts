import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { adder, parity, randomCircuit, simulate } from "@dd/circuit";
import { readBlif } from "@dd/formats";
import { createRandom } from "@dd/kernel";
import { checkEquivalence } from "@dd/optimize";
import { expect, it } from "vitest";
import { corpus } from "#prerequisites";
import { argumentsOfText, override, textOf } from "../src/arguments.ts";
import { blifOf } from "../src/netlist.ts";
import { type Row, standingOf } from "../src/row.ts";
import { locate, publishedTargets, readTargets } from "../src/targets.ts";
import { scratch, until } from "./bench.ts";

const HEADER = "suite,file,arguments,field,rule,target\n";
const pluck = (rows: Row[], key: keyof Row) => rows.map((row) => row[key]);

it("scores a suite on shuffled inputs, records overrides and exports the results", async () => {
  const bench = scratch({
    "targets.csv": `${HEADER}s,mult3.blif,--method sift --time-limit 99,after.nodes,at most,10
s,elsewhere/sum.blif,--method sift,after.nodes,at most,15
other,absent.blif,,after.nodes,equal,1`,
    "sum.blif": blifOf(adder(4, { carryOut: false })),
  });
  const line = "suite s --targets targets.csv --shuffle 5 --export kept -j 2 -- --method exact";
  const { rows, scores } = await bench.json(line);
  expect(pluck(rows, "result")).toEqual([40, 15]);
  expect(rows[0]).toMatchObject({
    arguments: "--time-limit 99 --method exact",
    overrides: "--method exact",
    shuffle: 5,
    verdict: "simulated",
    report: { optimal: true },
  });
  expect(scores).toEqual([{ suite: "s", score: expect.closeTo(2), rows: 2, scored: 2, met: 1 }]);
  const kept = readdirSync(bench.path("kept")).filter((name) => name.includes("mult3"));
  const [first, second] = kept.map((name) => readBlif(bench.read(join("kept", name))));
  expect(checkEquivalence(first, second).equivalent).toBe(true);
});

it("reaches a published optimum in the built-in suite, which is the default command", async () => {
  const { rows } = await scratch().json("--only mult3");
  expect(rows).toMatchObject([{ result: 40, verdict: "proved", target: { value: 40 } }]);
});

it("makes a row of a crash, a refusal and too much memory, and goes on", async () => {
  const methods = "--method crash,nonesuch,hog,sift";
  const { rows } = await scratch().json(
    `run mult3.blif ${methods} --plugin trouble.mjs --memory 250`,
  );
  expect(pluck(rows, "status")).toEqual(["crashed", "refused", "memory", "ok"]);
  expect(pluck(rows, "verdict")).toEqual(["unchecked", "unchecked", "unchecked", "simulated"]);
  expect(rows[1].message).toContain("nonesuch");
  expect(rows[3].apl).toBeGreaterThan(1);
});

it("ends a run at its time-out, and leaves it out of the score", async () => {
  const bench = scratch({
    "t.csv": `${HEADER}s,mult3.blif,--method patient,after.cost,at most,99`,
  });
  const { rows, scores } = await bench.json(
    "suite --targets t.csv --plugin trouble.mjs --timeout 1",
  );
  expect(rows[0].status).toBe("timeout");
  expect(scores).toEqual([{ suite: "s", rows: 1, scored: 0, met: 0 }]);
});

it("resumes an interrupted run without repeating a finished row", async () => {
  const bench = scratch({ calls: "" });
  const line = "run mult3.blif --method gate --seed 1,2 --plugin trouble.mjs --out out";
  const first = bench.start(line);
  await until(() => bench.read("calls").includes("2"));
  first.child.kill("SIGINT");
  expect((await first.ended).status).toBe(130);
  bench.write("out/journal.jsonl", `${bench.read("out/journal.jsonl")}{"id":"cut sh`);
  bench.write("open", "");
  const { rows } = await bench.json(line);
  expect(pluck(rows, "status")).toEqual(["ok", "ok"]);
  expect(bench.read("calls")).toBe("1\n2\n2\n");
  expect(existsSync(bench.path("out/journal.jsonl"))).toBe(false);
});

it.each([
  ["suite nonesuch", 'no suite "nonesuch"'],
  ["suite paths --corpus .", "lacks lgsynth91/s1196.blif"],
  ["suite --targets bad.csv", 'bad.csv:2: the rule must be "at most" or "equal"'],
  ["run absent.blif", "absent.blif: no such file"],
  ["run mult3.blif -- --output x.blif", "--output is not an option for a run"],
  ["diff bad.csv bad.csv", "not a results.json"],
])("refuses `%s` with the reason", async (line, reason) => {
  const bench = scratch({ "bad.csv": `${HEADER}s,mult3.blif,,after.nodes,below,3` });
  expect(await bench.run(line)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});

it("calls a result wrong only if it contradicts a proven optimum", () => {
  const standing = (result: number, optimal: boolean) =>
    standingOf({
      status: "ok",
      result,
      report: { optimal },
      target: { rule: "equal", value: 7.25 },
    });
  const found = [standing(7.254, true), standing(8, false), standing(8, true), standing(7, false)];
  expect(found).toEqual(["met", "missed", "wrong", "wrong"]);
});

it("overrides a setting by its key, and reads back the options that it prints", () => {
  const base = argumentsOfText("--set a=1 --set b=2 --per-output --start 'my file'");
  const merged = override(base, [["set", "a=it's $HOME"]]);
  expect(merged.map(([, value]) => value)).toEqual(["b=2", undefined, "my file", "a=it's $HOME"]);
  expect(argumentsOfText(textOf(merged))).toEqual(merged);
});

it("writes netlists that keep their functions, with the inputs shuffled or not", () => {
  const random = createRandom(3);
  const circuits = [parity(9), adder(5), randomCircuit({ inputs: 9, outputs: 4, gates: 60 })];
  for (const circuit of circuits) {
    const words = circuit.inputs.map(() => random.bits());
    const expected = simulate(circuit, words);
    expect(simulate(readBlif(blifOf(circuit)), words)).toEqual(expected);
    const places = createRandom(7).shuffle([...words.keys()]);
    const moved = words.map((_, place) => words[places.indexOf(place)]);
    expect(moved).not.toEqual(words);
    expect(simulate(readBlif(blifOf(circuit, 7)), moved)).toEqual(expected);
  }
});

it("ships credited figures whose files are all in the corpus", (context) => {
  const rows = publishedTargets();
  expect(rows.filter(({ target }) => !/^[A-Z].+: /.test(target.basis))).toEqual([]);
  const files = rows.map(({ file }) => file);
  expect(locate(corpus(context), files)).toHaveLength(rows.length);
});

it("reads targets with a byte-order mark, CRLF and quoted arguments", () => {
  const text = `\ufeff${HEADER}s,f.pla,"--pin a,b",after.cost,equal,2.5\n\n`.replaceAll(
    "\n",
    "\r\n",
  );
  expect(readTargets(scratch({ "t.csv": text }).path("t.csv"))).toMatchObject([
    { file: "f.pla", options: [["pin", "a,b"]], target: { rule: "equal", value: 2.5 } },
  ]);
});
