import type { StartOrder } from "@dd/kernel";
import { Netlist } from "./netlist.ts";

/** Wire visits to spend. A circuit too large for one round per input places several a round. */
const WORK = 4_000_000;
const LEAST_ROUNDS = 8;
/** The weight of each output but the deepest unfinished one. It only breaks ties. */
const BYSTANDER = 1e-6;

/**
 * An output's weight flows towards the inputs, split evenly at each gate. The heaviest input is
 * placed and cut out of the circuit, which sends its share to its neighbours, and the weights flow
 * again. The rounds are capped, so the whole is near-linear. Minato, Ishiura and Yajima, 1990.
 */
export const weights: StartOrder = {
  name: "weights",
  summary: "The input with the most influence on the outputs first",
  order(circuit, options) {
    const netlist = new Netlist(circuit, options);
    netlist.sortByDepth();
    const wires = netlist.signals + netlist.fanins.length;
    const left = netlist.postorder().filter((signal) => netlist.isInput(signal));
    const batch = Math.ceil(left.length / Math.max(LEAST_ROUNDS, WORK / wires));
    const open = new Int32Array(netlist.signals);
    const weight = new Float64Array(netlist.signals);
    for (const input of left) open[input] = 1;

    const placed: number[] = [];
    while (left.length > 0) {
      netlist.budget.require(wires);
      propagate(netlist, open, weight);
      // Single precision hides the rounding that depends on the order of the sums.
      left.sort((a, b) => Math.fround(weight[b]) - Math.fround(weight[a]));
      for (const input of left.splice(0, batch)) {
        open[input] = 0;
        placed.push(input);
      }
    }
    return netlist.orderOf(placed);
  },
};

/** Sets each gate's `open` to its fan-ins that lead to an open input, then lets the weights flow. */
function propagate(netlist: Netlist, open: Int32Array, weight: Float64Array): void {
  const { start, fanins, inputs, signals } = netlist;
  for (let gate = inputs + 1; gate < signals; gate++) {
    let count = 0;
    for (let at = start[gate]; at < start[gate + 1]; at++) if (open[fanins[at]] > 0) count++;
    open[gate] = count;
  }
  weight.fill(0);
  let share = 1;
  for (const root of netlist.roots) {
    if (open[root] === 0) continue;
    weight[root] += share;
    share = BYSTANDER;
  }
  for (let gate = signals - 1; gate > inputs; gate--) {
    if (open[gate] === 0) continue;
    const part = weight[gate] / open[gate];
    for (let at = start[gate]; at < start[gate + 1]; at++) weight[fanins[at]] += part;
  }
}
