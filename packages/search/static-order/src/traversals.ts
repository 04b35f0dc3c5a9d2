import type { StartOrder } from "@dd/kernel";
import { Netlist } from "./netlist.ts";

/**
 * Inputs in the order in which a depth-first walk from the outputs finds them. At each gate the
 * inputs that other gates read too come first, since they steer more of the circuit, and the
 * gate's private inputs last. Linear but for sorting. Fujita, Fujisawa and Kawato, 1988.
 */
export const dfs: StartOrder = {
  name: "dfs",
  summary: "Depth-first from the outputs, shared inputs first",
  order(circuit, options) {
    const netlist = new Netlist(circuit, options);
    const { fanout } = netlist;
    const rank = (signal: number): number =>
      netlist.isInput(signal) ? (fanout[signal] > 1 ? fanout[signal] : -1) : 0;
    netlist.sortFanins((a, b) => rank(b) - rank(a));
    return netlist.orderOf(netlist.postorder());
  },
};

/**
 * A depth-first walk that takes the deepest output and the deepest fan-in first, so that the inputs
 * of a subcircuit come before those that it is later combined with. Linear but for sorting. Malik,
 * Wang, Brayton and Sangiovanni-Vincentelli, 1988.
 */
export const fanin: StartOrder = {
  name: "fanin",
  summary: "Depth-first, deepest cone first",
  order(circuit, options) {
    const netlist = new Netlist(circuit, options);
    netlist.sortByDepth();
    return netlist.orderOf(netlist.postorder());
  },
};

/**
 * Walks like `fanin`, but puts an input that a later output brings in beside the inputs that it is
 * combined with, not at the end. A gate that was walked before stands for the last input of its
 * cone, which keeps the whole linear. Fujii, Ootomo and Hori, 1993.
 */
export const interleave: StartOrder = {
  name: "interleave",
  summary: "Depth-first, merging each output's inputs into the order so far",
  order(circuit, options) {
    const netlist = new Netlist(circuit, options);
    netlist.sortByDepth();
    // A ring of the placed inputs through signal 0.
    const next = new Int32Array(netlist.inputs + 1);
    const previous = new Int32Array(netlist.inputs + 1);
    const insertAfter = (place: number, input: number): void => {
      next[input] = next[place];
      previous[input] = place;
      previous[next[place]] = input;
      next[place] = input;
    };
    const lastInput = new Int32Array(netlist.signals);
    const outputOf = new Int32Array(netlist.signals);
    let output = 0;
    let cursor = 0;
    /** The output's new inputs, until its walk meets something that has a place. */
    let waiting: number[] | undefined;
    const placeWaiting = (before: number): void => {
      for (const input of waiting ?? []) insertAfter(previous[before], input);
      waiting = undefined;
    };

    const walk = netlist.walker(
      (signal) => {
        if (netlist.isInput(signal)) {
          if (waiting) waiting.push(signal);
          else insertAfter(cursor, signal);
          cursor = signal;
        }
        lastInput[signal] = cursor;
        outputOf[signal] = output;
      },
      (signal) => {
        if (outputOf[signal] === output) return;
        outputOf[signal] = output;
        cursor = lastInput[signal];
        placeWaiting(cursor);
      },
    );
    for (const root of netlist.roots) {
      output++;
      cursor = 0;
      waiting = [];
      walk(root);
      placeWaiting(0);
    }
    const placed: number[] = [];
    for (let input = next[0]; input !== 0; input = next[input]) placed.push(input);
    return netlist.orderOf(placed);
  },
};
