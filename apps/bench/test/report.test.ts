import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { chromium } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { program } from "#prerequisites";
import { thisMachine } from "../src/machine.ts";
import { pageOf } from "../src/report/page.ts";
import { csvOf, type Results } from "../src/results.ts";
import { type Row, scoresOf } from "../src/row.ts";
import { scratch } from "./bench.ts";

const NAMES = ["</title></script><img src=x>", "=1+1", 'a"b,&lt;', "__proto__"];

function rowOf(circuit: string, nodes: number, cpuSeconds = 1): Row {
  const after = { nodes, cost: nodes };
  const history = [
    { seconds: 0, nodes: 2 * nodes, cost: 2 * nodes },
    { seconds: 1, ...after },
  ];
  return {
    ...{ id: circuit, suite: "<b>", circuit, arguments: "", status: "ok", verdict: "simulated" },
    ...{ result: nodes, apl: nodes / 3, seconds: 1, machine: thisMachine() },
    target: { field: "after.nodes", rule: "at most", value: 100, basis: NAMES[0] },
    report: { cost: "size", after, history, optimal: false, cpuSeconds, peakMemoryBytes: 1 },
  };
}

function resultsOf(rows: Row[]): Results {
  return { format: "ddbench-1", command: NAMES, date: "today", scores: scoresOf(rows), rows };
}

const ROWS = [90, 1200, 8, 100].map((nodes, at) => rowOf(NAMES[at], nodes));

it("opens in a browser, sorts its table, and shows odd names as text", async (context) => {
  const executablePath = program(context, "chromium", "chromium-browser");
  const bench = scratch({ "report.html": pageOf(resultsOf(ROWS)) });
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const events: string[] = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", ({ message }) => events.push(message));
  const url = pathToFileURL(bench.path("report.html")).href;
  await page.goto(url);

  const circuits = () => page.locator("#runs td:nth-child(2)").allTextContents();
  const byNodes = [2, 0, 3, 1].map((at) => NAMES[at]);
  expect(await circuits()).toEqual(NAMES);
  await page.getByRole("button", { name: "nodes" }).click();
  expect(await circuits()).toEqual(byNodes);
  await page.getByRole("button", { name: "nodes" }).click();
  expect(await circuits()).toEqual(byNodes.toReversed());

  expect(await page.locator(".charts figure").count()).toBe(3);
  expect(await page.locator("svg text").allTextContents()).toEqual(expect.arrayContaining(NAMES));
  expect(await page.locator("img, b").count()).toBe(0);
  expect(events).toEqual([url]);
});

it("writes CSV in which no name is a formula, with the versions and the hardware", () => {
  const records = parse<Record<string, string>>(csvOf(ROWS), { columns: true });
  expect(records.map(({ circuit }) => circuit)).toEqual(NAMES.with(1, "'=1+1"));
  expect(records[0]).toMatchObject({ ratio: "0.9", node: process.versions.node });
});

it("finds the regressions between two result files", async () => {
  const failed: Row = { ...rowOf("d", 0), status: "timeout", report: undefined, result: undefined };
  const before = ["a", "b", "c", "d", "gone"].map((name) => rowOf(name, 100));
  const after = [rowOf("a", 102), rowOf("b", 90), rowOf("c", 100, 5), failed];
  const bench = scratch({
    "a.json": JSON.stringify(resultsOf(before)),
    "b.json": JSON.stringify(resultsOf(after)),
  });
  expect(await bench.json("diff a.json b.json", 1)).toMatchObject({
    regressions: [
      { circuit: "a", what: "result", before: 100, after: 102 },
      { circuit: "c", what: "cpu seconds" },
      { circuit: "d", what: "status", after: "timeout" },
    ],
    improvements: [{ circuit: "b" }],
    removed: ["<b> gone"],
  });
  const lenient = await bench.json("diff a.json b.json --tolerance 2 --slowdown 10", 1);
  expect(lenient.regressions).toMatchObject([{ circuit: "d" }]);
  expect((await bench.run("diff a.json a.json")).status).toBe(0);
});
