import { deepEqual, ok } from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { findProgram } from "../prerequisites.mjs";
import { SIFTED } from "./libraries.mjs";

const MAX_GZIPPED_BYTES = 25_000;

/** A script that defines `dd` as what the given module exports. */
async function bundle(folder, contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    platform: "browser",
    globalName: "dd",
    write: false,
  });
  return outputFiles[0].text;
}

const bundleSift = (folder) => bundle(folder, 'export * from "./sift.mjs";');
const kilobytes = (script) => `${(gzipSync(script).length / 1000).toFixed(1)} kB`;

/** Sifting fits the limit, and brings no other search with it. */
export async function checkBundleSize(folder) {
  const script = await bundleSift(folder);
  const whole = await bundle(folder, 'export * from "./sift.mjs"; export * from "@dd/reorder";');
  // Names of options outlast minifying: these belong to annealing and to the genetic search.
  for (const option of ["passes", "population"]) {
    ok(whole.includes(option) && !script.includes(option), `the search with ${option} stays in`);
  }
  ok(gzipSync(script).length <= MAX_GZIPPED_BYTES, `the bundle has grown to ${kilobytes(script)}`);
  return `${kilobytes(script)} gzipped; ${kilobytes(whole)} with every search`;
}

export async function checkBrowser(folder) {
  const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");
  ok(executablePath, "the program chromium is missing");
  const script = await bundleSift(folder);
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: script });
    deepEqual(await page.evaluate("dd.siftPairs()"), SIFTED);
    deepEqual(await page.evaluate(askWorker, `${script};postMessage(dd.siftPairs())`), SIFTED);
  } finally {
    await browser.close();
  }
}

/** Runs in the page, and gives the first message of a Web Worker with this source. */
function askWorker(source) {
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
}
