import {
  Budget,
  type Circuit,
  createRandom,
  isLimitError,
  type StartOrder,
  type Variable,
} from "@dd/kernel";
import { bisected } from "./bisection.ts";
import { cubesOf, withoutUnits } from "./clauses.ts";
import { Hypergraph, packed } from "./hypergraph.ts";
import { completed, Netlist } from "./netlist.ts";

/** FORCE stops after this many rounds without a shorter span, or at the cap. */
const PATIENCE = 4;
const MAX_ROUNDS = 60;
/** Bisection gets at most these steps, this share of the budget, and this many tries. */
const BISECTION_STEPS = 5e7;
const BISECTION_SHARE = 0.8;
const MAX_TRIES = 8;

/**
 * Keeps the inputs of each gate or clause close together. FORCE moves every signal to the mean of
 * the centres of its nets, in linear rounds (Aloul, Markov and Sakallah, 2003). On a CNF, whose
 * clauses are often a tree with a few links across, it tends to mix the branches. There its result
 * competes with orders from recursive bisection, by an estimate of the diagram's size.
 */
export const force: StartOrder = {
  name: "force",
  summary: "Keeps the inputs of each gate or clause close together; the one for CNFs",
  order(circuit, options) {
    const netlist = new Netlist(circuit, options);
    const clauses = clausesOf(circuit);
    if (clauses) return orderClauses(clauses, netlist, options?.seed);
    netlist.sortByDepth();
    return netlist.orderOf(relaxed(gateGraph(netlist), netlist.postorder()));
  },
};

/** The clauses of a CNF, or the cubes of a DNF, once the inputs that they fix are gone. */
function clausesOf(circuit: Circuit): number[][] | undefined {
  if (circuit.roots.length !== 1) return undefined;
  const [cnf, dnf] = [1, 0].map((negated) => cubesOf(circuit, circuit.roots[0] ^ negated));
  const cubes = cnf ?? dnf;
  return cubes && withoutUnits(cubes, circuit.inputs.length);
}

/** One net per gate, of the gate and its fan-ins. */
function gateGraph({ inputs, signals, start, fanins, budget }: Netlist): Hypergraph {
  const starts = start.slice(inputs + 1).map((at, gate) => at + gate);
  const items = new Int32Array(fanins.length + starts.length - 1);
  for (let gate = inputs + 1, filled = 0; gate < signals; gate++) {
    items[filled++] = gate;
    for (let at = start[gate]; at < start[gate + 1]; at++) items[filled++] = fanins[at];
  }
  return new Hypergraph(signals, { start: starts, items }, budget);
}

function orderClauses(clauses: number[][], netlist: Netlist, seed?: number): Variable[] {
  // Numbering the inputs as the clauses mention them makes the declared order irrelevant.
  const signals = [...new Set(clauses.flat().map((literal) => literal >> 1))];
  const vertexOf = new Map(signals.map((signal, vertex) => [signal, vertex]));
  const nets = clauses.map((clause) => clause.map((item) => vertexOf.get(item >> 1) as number));
  const distinct = new Map(nets.map((net) => [net.toSorted((a, b) => a - b).join(), net]));
  const graph = new Hypergraph(signals.length, packed([...distinct.values()]), netlist.budget);

  const mentioned = [...signals.keys()];
  const candidates = [mentioned, relaxed(graph, mentioned), ...bisections(graph, seed)];
  let [best, least] = [mentioned, Infinity];
  for (const order of candidates.flatMap((candidate) => [candidate, candidate.toReversed()])) {
    const size = estimate(graph, order);
    if (size < least) [best, least] = [order, size];
  }
  const placed = best.map((vertex) => signals[vertex] - 1);
  // A fixed input costs one node wherever it stands above the others.
  const rest = completed(placed, netlist.inputs).slice(placed.length);
  return [...rest, ...placed];
}

/** As many orders by bisection as fit a part of the budget. A dense graph may get none. */
function bisections({ vertices, pins, budget }: Hypergraph, seed?: number): number[][] {
  const steps = Math.min(BISECTION_STEPS, BISECTION_SHARE * budget.stepsLeft());
  const own = new Budget({ steps, seconds: BISECTION_SHARE * budget.secondsLeft() }, budget);
  const graph = new Hypergraph(vertices, pins, own);
  const random = createRandom(seed);
  const orders: number[][] = [];
  try {
    do orders.push(bisected(graph, [...Array(vertices).keys()], random));
    while (orders.length < MAX_TRIES && own.steps * (1 + 1 / orders.length) < steps);
  } catch (error) {
    if (!isLimitError(error) || budget.exhausted()) throw error;
  }
  return orders;
}

/** The order of the least span that FORCE passes on its way from `start`. */
function relaxed(graph: Hypergraph, start: readonly number[]): number[] {
  const { pins, incidence } = graph;
  const order = [...start];
  const place = new Float64Array(graph.vertices);
  const centre = new Float64Array(graph.nets);
  let [best, least] = [[...order], graph.span(order)];
  for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < PATIENCE; round++, idle++) {
    graph.budget.require(4 * order.length + (pins.items.length >> 1));
    for (let at = 0; at < order.length; at++) place[order[at]] = at;
    for (let net = 0; net < graph.nets; net++) {
      let sum = 0;
      for (let at = pins.start[net]; at < pins.start[net + 1]; at++) sum += place[pins.items[at]];
      centre[net] = sum / (pins.start[net + 1] - pins.start[net]);
    }
    for (const vertex of order) {
      const [from, to] = [incidence.start[vertex], incidence.start[vertex + 1]];
      let sum = 0;
      for (let at = from; at < to; at++) sum += centre[incidence.items[at]];
      if (to > from) place[vertex] = sum / (to - from);
    }
    order.sort((a, b) => place[a] - place[b]);
    const span = graph.span(order);
    if (span < least) [best, least, idle] = [[...order], span, -1];
  }
  return best;
}

/**
 * The logarithm of a guess at the diagram's size. A level must tell apart the states of the clauses
 * that cross it. Those that end, or begin, at one input tend to act as one.
 */
function estimate(graph: Hypergraph, order: readonly number[]): number {
  const { first, last } = graph.extents(order);
  const furthest = Int32Array.from(order.keys());
  const earliest = furthest.slice();
  for (let net = 0; net < graph.nets; net++) {
    furthest[first[net]] = Math.max(furthest[first[net]], last[net]);
    earliest[last[net]] = Math.min(earliest[last[net]], first[net]);
  }
  const opened = new Int32Array(order.length);
  const awaited = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) {
    opened[at]++;
    opened[furthest[at]]--;
    awaited[earliest[at]]++;
    awaited[at]--;
  }
  let [above, below, total] = [0, 0, 0];
  for (let at = 0; at < order.length; at++) {
    above += opened[at];
    below += awaited[at];
    const bits = 0.7 * Math.min(above, below) + 0.05 * Math.max(above, below);
    total = Math.max(total, bits) + Math.log2(1 + 2 ** -Math.abs(total - bits));
  }
  return total;
}
