import type { Random } from "@dd/kernel";
import { Hypergraph } from "./hypergraph.ts";

/** Vertices 0 and 1 of a part stand for everything above it and everything below it. */
const ANCHORS = 2;
/** Each side keeps at least this share of the weight. */
const BALANCE = 0.3;
/** Coarsening stops at this many vertices. */
const COARSEST = 12;
/** Wider nets say little about which vertices belong together. */
const WIDEST_MATCHED = 32;
/** A pass ends after this many moves without a better cut. */
const PATIENCE = 40;
/** What it costs to set up and split even the smallest graph. */
const STEPS_PER_GRAPH = 400;

/**
 * Orders vertices by splitting them again and again where the fewest nets are cut. Nets that leave
 * a part pull its vertices towards the side where they leave. Each split merges neighbours down to
 * a few clusters, and moves single ones across as it takes them apart again. O(pins · log n) a try.
 * Aloul, Markov and Sakallah, 2001; the moves are Fiduccia and Mattheyses's, 1982.
 */
export function bisected(graph: Hypergraph, vertices: readonly number[], random: Random): number[] {
  const order = [...vertices];
  const position = new Int32Array(graph.vertices);
  const parts = [[0, order.length]];
  for (const [at, vertex] of order.entries()) position[vertex] = at;
  for (const [from, to] of parts) {
    if (to - from < 2) continue;
    const members = order.slice(from, to);
    const local = (vertex: number): number => {
      const at = position[vertex];
      return at < from ? 0 : at >= to ? 1 : at - from + ANCHORS;
    };
    const nets = new Set(members.flatMap((vertex) => [...graph.netsOf(vertex)]));
    const part = contracted(graph, nets, local, members.length + ANCHORS);
    const side = split(part, new Int32Array(part.vertices).fill(1, ANCHORS), random);
    const [upper, lower] = [0, 1].map((which) => members.filter((v) => side[local(v)] === which));
    for (const [at, vertex] of [...upper, ...lower].entries()) {
      order[from + at] = vertex;
      position[vertex] = from + at;
    }
    if (upper.length * lower.length === 0) continue;
    parts.push([from, from + upper.length], [from + upper.length, to]);
  }
  return order;
}

/** Some nets over merged vertices, without those that no split can affect. */
function contracted(
  graph: Hypergraph,
  nets: Iterable<number>,
  image: (vertex: number) => number,
  vertices: number,
): Hypergraph {
  const { start, items } = graph.pins;
  const lastNet = new Int32Array(vertices).fill(-1);
  const [starts, pins] = [[0], [] as number[]];
  let filled = 0;
  for (const net of nets) {
    const begun = filled;
    for (let at = start[net]; at < start[net + 1]; at++) {
      const vertex = image(items[at]);
      if (lastNet[vertex] !== net) pins[filled++] = vertex;
      lastNet[vertex] = net;
    }
    graph.budget.require(2 + start[net + 1] - start[net]);
    if (filled - begun > 1 && !(lastNet[0] === net && lastNet[1] === net)) starts.push(filled);
    else filled = begun;
  }
  const kept = { start: new Int32Array(starts), items: new Int32Array(pins.slice(0, filled)) };
  graph.budget.require(STEPS_PER_GRAPH + 8 * vertices);
  return new Hypergraph(vertices, kept, graph.budget);
}

/** Per vertex, 0 for the upper side and 1 for the lower. It recurses O(log n) deep. */
function split(graph: Hypergraph, weight: Int32Array, random: Random): Uint8Array {
  const total = weight.reduce((sum, part) => sum + part, 0);
  const least = Math.max(1, Math.floor(BALANCE * total));
  let side: Uint8Array = new Uint8Array(graph.vertices);
  const { cluster, count } = matched(graph, weight, least, random);
  if (graph.vertices > COARSEST && count < 0.95 * graph.vertices) {
    const merged = new Int32Array(count);
    for (const [vertex, image] of cluster.entries()) merged[image] += weight[vertex];
    const nets = Array.from({ length: graph.nets }, (_, net) => net);
    const coarse = contracted(graph, nets, (vertex) => cluster[vertex], count);
    const coarseSide = split(coarse, merged, random);
    side = side.map((_, vertex) => coarseSide[cluster[vertex]]);
  } else {
    side[1] = 1;
    for (let vertex = ANCHORS, moved = 0; 2 * moved + weight[vertex] <= total; vertex++) {
      side[vertex] = 1;
      moved += weight[vertex];
    }
  }
  while (improve(graph, weight, side, total - least));
  return side;
}

/** Joins each vertex, in random order, to the cluster that it shares the most nets with. */
function matched(graph: Hypergraph, weight: Int32Array, heaviest: number, random: Random) {
  const cluster = new Int32Array(graph.vertices).fill(-1);
  const load = [0, 0];
  const bond = new Float64Array(graph.vertices);
  cluster.set([0, 1]);
  let loner = -1;
  for (const vertex of random.shuffle([...cluster.keys()])) {
    if (cluster[vertex] >= 0) continue;
    const neighbours: number[] = [];
    for (const net of graph.netsOf(vertex)) {
      const pins = graph.pinsOf(net);
      if (pins.length > WIDEST_MATCHED) continue;
      graph.budget.require(pins.length);
      for (const other of pins) {
        if (other < ANCHORS || other === vertex) continue;
        if (bond[other] === 0) neighbours.push(other);
        bond[other] += 1 / (pins.length - 1);
      }
    }
    if (neighbours.length === 0) {
      if (loner >= 0) bond[loner] = neighbours.push(loner);
      loner = loner < 0 ? vertex : -1;
    }
    let [partner, strongest] = [vertex, 0];
    for (const other of neighbours) {
      const size = cluster[other] < 0 ? weight[other] : load[cluster[other]];
      if (size + weight[vertex] <= heaviest && bond[other] / size > strongest) {
        [partner, strongest] = [other, bond[other] / size];
      }
      bond[other] = 0;
    }
    if (cluster[partner] < 0) cluster[partner] = load.push(weight[partner]) - 1;
    cluster[vertex] = cluster[partner];
    if (partner !== vertex) load[cluster[vertex]] += weight[vertex];
  }
  return { cluster, count: load.length };
}

/** Moves each vertex at most once, best gain first, and keeps the best prefix. True if it gained. */
function improve(graph: Hypergraph, weight: Int32Array, side: Uint8Array, most: number): boolean {
  const count = new Int32Array(2 * graph.nets);
  const gain = new Int32Array(graph.vertices);
  const load = [0, 0];
  const locked = new Uint8Array(graph.vertices).fill(1, 0, ANCHORS);
  const { start, items } = graph.pins;
  /** Adds to its vertices' gains, or takes from them, what a net contributes. */
  const credit = (net: number, sign: number): void => {
    if (count[2 * net] > 1 && count[2 * net + 1] > 1) return;
    for (let at = start[net]; at < start[net + 1]; at++) {
      const here = 2 * net + side[items[at]];
      gain[items[at]] += sign * (Number(count[here] === 1) - Number(count[here ^ 1] === 0));
    }
  };
  for (let net = 0; net < graph.nets; net++) {
    for (let at = start[net]; at < start[net + 1]; at++) count[2 * net + side[items[at]]]++;
    credit(net, 1);
  }
  graph.budget.require(16 * graph.vertices + 4 * items.length);

  // Buckets by gain. An entry is stale if its vertex's gain has changed since.
  const offset = gain.reduce((most, _, vertex) => Math.max(most, graph.netsOf(vertex).length), 0);
  const buckets = new Array<number[] | undefined>(2 * offset + 1);
  let top = -1;
  const enqueue = (vertex: number): void => {
    if (locked[vertex]) return;
    const bucket = gain[vertex] + offset;
    buckets[bucket] ??= [];
    buckets[bucket].push(vertex);
    top = Math.max(top, bucket);
  };
  for (let vertex = ANCHORS; vertex < graph.vertices; vertex++) {
    load[side[vertex]] += weight[vertex];
    enqueue(vertex);
  }

  const moved: number[] = [];
  let [gained, best, kept] = [0, 0, 0];
  while (top >= 0 && moved.length < kept + PATIENCE) {
    const vertex = buckets[top]?.pop();
    if (vertex === undefined) top--;
    if (vertex === undefined || locked[vertex]) continue;
    const from = side[vertex];
    if (gain[vertex] + offset !== top) continue;
    if (load[from ^ 1] + weight[vertex] > most) continue;
    gained += gain[vertex];
    locked[vertex] = 1;
    side[vertex] ^= 1;
    load[from] -= weight[vertex];
    load[from ^ 1] += weight[vertex];
    for (const net of graph.netsOf(vertex)) {
      credit(net, -1);
      count[2 * net + from]--;
      count[2 * net + (from ^ 1)]++;
      credit(net, 1);
      if (count[2 * net + from] > 1 && count[2 * net + (from ^ 1)] > 2) continue;
      for (const other of graph.pinsOf(net)) enqueue(other);
    }
    moved.push(vertex);
    if (gained > best) [best, kept] = [gained, moved.length];
  }
  for (const vertex of moved.slice(kept)) side[vertex] ^= 1;
  return best > 0;
}
