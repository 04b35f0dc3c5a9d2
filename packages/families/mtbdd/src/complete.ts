import type { Edge, Graph, Level } from "@dd/kernel";
import { assemble, type SharedNode, type Tier } from "./assemble.ts";
import { FREE, type PartialDiagram } from "./partial.ts";

/**
 * The choices that a completion makes. Each array holds a mask per variable, whose bit i speaks of
 * the i-th subfunction to arrive at that variable's level, modulo 32.
 */
export interface Choices {
  /** Test the variable even where the cofactors are compatible, since it may decide early. */
  readonly eager: Int32Array;
  /** Give the subfunction a node of its own, although it could share one. */
  readonly apart: Int32Array;
  /** Share a node that is there anyway, rather than skip the level and burden those below. */
  readonly joins: Int32Array;
}

export interface Completion {
  readonly graph: Graph;
  /** Per variable, how many subfunctions arrived. */
  readonly arrivals: Int32Array;
}

/** A subfunction is offered to this many of its level's nodes at most, the latest ones. */
const MAX_OFFERS = 48;

/**
 * Gives the don't-cares values, under the diagram's order. From the top down, a subfunction skips
 * its level if its cofactors are compatible, and compatible subfunctions share a node: the sibling
 * and level matching of Shiple, Hojati, Sangiovanni-Vincentelli and Brayton (1994). Either uses up
 * freedom that lower levels might have put to better use, so `choices` can forgo each.
 */
export function complete(partial: PartialDiagram, choices: Choices): Completion {
  let completion: Completion | undefined;
  partial.operate(() => {
    const { store, inputs } = partial;
    const pending = inputs.map((): Edge[] => []);
    const seen = new Set<Edge>();
    const arrive = (edge: Edge): void => {
      if (edge < partial.firstNode || seen.has(edge)) return;
      seen.add(edge);
      pending[store.level(edge)].push(edge);
    };
    for (const root of store.roots.outputs()) arrive(root);
    const tiers = pending.map((arrived, level) => {
      const tier = decide(partial, level, arrived, choices);
      for (const { low, high } of tier.nodes) {
        arrive(low);
        arrive(high);
      }
      for (const [, below] of tier.skips) arrive(below);
      return tier;
    });
    partial.budget.require(8 * (seen.size + inputs.length));
    const arrivals = Int32Array.from(inputs, (_, input) => pending[store.levelOf[input]].length);
    const leaves = partial.results.map((_, index) => 2 * (index + 1));
    completion = { graph: assemble(partial, tiers, leaves, store.roots.outputs()), arrivals };
    return FREE;
  });
  return completion as Completion;
}

function decide(partial: PartialDiagram, level: Level, arrived: Edge[], choices: Choices): Tier {
  const { store, compatible, meet } = partial;
  const variable = store.variableAt[level];
  const nodes: SharedNode[] = [];
  const skips: [Edge, Edge][] = [];
  const join = (edge: Edge, low: Edge, high: Edge): boolean => {
    for (let at = Math.max(0, nodes.length - MAX_OFFERS); at < nodes.length; at++) {
      const node = nodes[at];
      if (!compatible(0, node.low, low, 0) || !compatible(0, node.high, high, 0)) continue;
      node.low = meet(0, node.low, low, 0);
      node.high = meet(0, node.high, high, 0);
      node.members.push(edge);
      return true;
    }
    return false;
  };

  const joiners: Edge[] = [];
  arrived.forEach((edge, index) => {
    const chosen = (masks: Int32Array): number => masks[variable] & (1 << index);
    const low = store.low(edge, level);
    const high = store.high(edge, level);
    const leaf = anyLeaf(partial, edge);
    const oneSided = low === FREE || high === FREE;
    if (compatible(0, edge, leaf, 0)) {
      skips.push([edge, leaf]);
    } else if (oneSided || (!chosen(choices.eager) && compatible(0, low, high, 0))) {
      if (chosen(choices.joins)) joiners.push(edge);
      else skips.push([edge, meet(0, low, high, 0)]);
    } else if (chosen(choices.apart) || !join(edge, low, high)) {
      nodes.push({ low, high, members: [edge] });
    }
  });
  for (const edge of joiners) {
    const low = store.low(edge, level);
    const high = store.high(edge, level);
    if (!join(edge, low, high)) skips.push([edge, meet(0, low, high, 0)]);
  }
  return { nodes, skips };
}

/** The leaf of some result that an inner node reaches. */
function anyLeaf({ store, firstNode }: PartialDiagram, start: Edge): Edge {
  let edge = start;
  while (edge >= firstNode) {
    const level = store.level(edge);
    edge = store.low(edge, level) || store.high(edge, level);
  }
  return edge;
}

/** The same choice for every subfunction. */
export function uniformChoices(inputs: number, eager: boolean, apart: boolean): Choices {
  const masks = (set: boolean): Int32Array => new Int32Array(inputs).fill(set ? -1 : 0);
  return { eager: masks(eager), apart: masks(apart), joins: masks(false) };
}
