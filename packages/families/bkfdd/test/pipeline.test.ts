import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bbdd } from "@dd/bbdd";
import { bkfdd } from "@dd/bkfdd";
import { adder, hiddenWeightedBit, randomCircuit } from "@dd/circuit";
import { writeBlif } from "@dd/emit";
import { read } from "@dd/formats";
import { okfdd } from "@dd/okfdd";
import { optimize } from "@dd/optimize";
import { describe, expect, it } from "vitest";
import { corpus, program } from "#prerequisites";
import { fewestNodes } from "../../okfdd/test/reference.ts";

describe("the whole job on a Kronecker or biconditional family", () => {
  it.for([
    { family: okfdd, settings: {} },
    { family: okfdd, settings: { types: "pD" } },
    { family: bbdd, settings: {} },
    { family: bkfdd, settings: { chains: true } },
  ])("exports what ABC finds equivalent: $family.name $settings", async (options, context) => {
    const abc = program(context, "berkeley-abc", "abc");
    const file = corpus(context, "lgsynth91/alu2.blif");
    const { saved } = optimize(await read(readFileSync(file)), { ...options, method: "sift" });
    const folder = mkdtempSync(join(tmpdir(), "kronecker-"));
    context.onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "input.blif"), readFileSync(file));
    writeFileSync(join(folder, "output.blif"), await writeBlif(saved));
    const verdict = execFileSync(abc, ["-c", "cec input.blif output.blif"], { cwd: folder });
    expect(String(verdict)).toContain("Networks are equivalent");
  });

  it.each([okfdd, bkfdd])("never ends above the best ROBDD on $name", (family) => {
    const circuit = hiddenWeightedBit(10);
    const best = optimize(circuit, { method: "exact" }).report.after.nodes;
    expect(optimize(circuit, { family, maxSteps: 2e6 }).report.after.nodes).toBeLessThanOrEqual(
      best,
    );
  });

  it.each([
    { family: okfdd, types: ["S", "pD", "nD"] },
    { family: bkfdd, types: ["S", "pD", "nD", "bS", "bpD", "bnD"] },
  ])("stops at a proof on few inputs on $family.name", ({ family, types }) => {
    const circuit = randomCircuit({ inputs: 3, outputs: 3, seed: 9 });
    const { after, optimal } = optimize(circuit, { family, maxSteps: 1e6 }).report;
    expect([after.nodes, optimal]).toEqual([fewestNodes(circuit, types), true]);
  });

  it("finds the BBDD of an adder from its worst order", () => {
    expect(optimize(adder(12), { family: bbdd, maxSteps: 2e6 }).report.after.nodes).toBe(36);
  });
});
