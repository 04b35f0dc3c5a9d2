import { adder, hiddenWeightedBit, majority, multiplier, triangleParity } from "@dd/circuit";
import type { Circuit } from "@dd/kernel";
import { argumentsOfText } from "./arguments.ts";
import { blifOf } from "./netlist.ts";
import { enclose, type Request, type Target } from "./trial.ts";

const ORDERS = "Ebendt, Fey and Drechsler (2005): proven optima";
const BICONDITIONAL = "Amarù et al. (2014): sizes in closed form";
const LINEAR = "Theobald (1997): the best of several runs of linear sifting";
/** The least inner nodes of a multiplier, by its width. */
const MULTIPLIERS = { 3: 40, 4: 134, 5: 387, 6: 1097 };

const FAMILIES = ["robdd", "okfdd", "bbdd", "bkfdd", "xor-obdd", "zdd", "mdd"];
const COSTS = ["size", "apl", "paths", "mpl", "linear"];
const METHODS = ["sift", "sift-converge", "window", "group-sift", "anneal", "genetic", "auto"];

function request(suite: string, circuit: Circuit, options: string, target?: Target): Request {
  return {
    suite,
    circuit: circuit.name,
    input: enclose(`${circuit.name}.blif`, blifOf(circuit)),
    options: argumentsOfText(`${options} --verify exact`),
    target,
    measures: !target,
  };
}

function nodes(rule: Target["rule"], value: number, basis: string): Target {
  return { field: "after.nodes", rule, value, basis };
}

function optima(): Request[] {
  const proven = (circuit: Circuit, least: number): Request =>
    request("optima", circuit, "--method exact --time-limit 10", nodes("equal", least, ORDERS));
  return [
    ...[8, 12, 16].map((bits) => proven(adder(bits, { carryOut: false }), 5 * bits - 5)),
    ...Object.entries(MULTIPLIERS).map(([bits, least]) => proven(multiplier(Number(bits)), least)),
  ];
}

function records(): Request[] {
  const record = (circuit: Circuit, options: string, most: number, basis: string): Request =>
    request("records", circuit, `${options} --time-limit 2`, nodes("at most", most, basis));
  const withCarry = { ...adder(16, { carryIn: true }), name: "adder16-carry" };
  return [
    ...[9, 25].map((n) => record(majority(n), "--family bbdd", (n * n + 3) / 4, BICONDITIONAL)),
    record(adder(16), "--family bbdd", 3 * 16, BICONDITIONAL),
    record(withCarry, "--cost linear --set penalty=0", 48, LINEAR),
  ];
}

function sweep(suite: string, circuits: Circuit[], option: string, values: string[]): Request[] {
  return circuits.flatMap((circuit) =>
    values.map((value) => request(suite, circuit, `${option} ${value} --time-limit 1`)),
  );
}

/** Generated circuits: against the papers' figures, and then across families, costs and methods. */
export function builtInRequests(): Request[] {
  const [product, weighted] = [multiplier(5), hiddenWeightedBit(14)];
  const fromDeclared = "--start declared --no-dynamic --method";
  return [
    ...optima(),
    ...records(),
    ...sweep("families", [adder(8), product, triangleParity(6)], "--family", FAMILIES),
    ...sweep("costs", [product, weighted], "--cost", COSTS),
    ...sweep("methods", [multiplier(6), weighted], fromDeclared, METHODS),
  ];
}
