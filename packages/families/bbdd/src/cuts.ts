import {
  type Cost,
  type Diagram,
  HIGH,
  type Level,
  LOW,
  offsetOf,
  type Store,
  type Tracker,
  UsageError,
  withRoom,
} from "@dd/kernel";

const UNREACHED = 0;
const FROM_ROOT = 1;
/** A node that is first reached from level l is marked l plus this. */
const FROM_LEVEL = 2;

/**
 * A cost on the ROBDD that foretells the size of the BBDD in the same order.
 *
 * The comparisons above a level fix the inputs up to one common complement. So a BBDD node stands
 * for a pair of the subfunctions that the ROBDD's cut at that level holds, and a cut of w edges
 * gives between w / 2 and w² nodes. Edges that pass a level count too, since the chain runs through
 * it. The ROBDD's own size sees neither effect, and its best orders can be hopeless.
 */
export const cuts: Cost<number> = {
  name: "cuts",
  measure: (diagram) => new Cuts(diagram).value(),
  track: (diagram) => new Cuts(diagram),
};

/** Follows the cut above each level, by knowing the highest level that points to each node. */
class Cuts implements Tracker<number> {
  private readonly store: Store;
  private marks: Int32Array;
  private readonly cuts: Int32Array;
  private sum = 0;

  constructor(diagram: Diagram) {
    const store = diagram.asStore?.();
    if (!store) throw new UsageError(`${diagram.family} has no cuts to measure`);
    this.store = store;
    this.marks = new Int32Array(store.end);
    this.cuts = new Int32Array(store.tiers.length + 1);
    const roots = new Set(Array.from(store.roots.all(), (edge) => edge >> 1));
    for (const node of roots.add(0)) this.marks[node] = FROM_ROOT;
    this.setCut(0, roots.size - 1);
    for (let level = 0; level < store.tiers.length; level++) this.claim(level);
  }

  value(): number {
    return this.sum;
  }

  before(level: Level): void {
    for (let at = level; at <= level + 1; at++) {
      const { list, width } = this.store.tiers[this.store.variableAt[at]];
      const { marks } = this;
      const { nodes } = this.store;
      for (let index = 0; index < width; index++) {
        for (let side = LOW; side <= HIGH; side++) {
          const child = nodes[offsetOf(list[index]) + side] >> 1;
          if (marks[child] >= level + FROM_LEVEL) marks[child] = UNREACHED;
        }
      }
    }
  }

  after(level: Level): void {
    this.marks = withRoom(this.marks, this.store.end);
    this.claim(level);
    this.claim(level + 1);
  }

  /** Marks the children that no higher level points to, which gives the cut below the level. */
  private claim(level: Level): void {
    const { nodes, tiers, variableAt } = this.store;
    const { list, width } = tiers[variableAt[level]];
    const { marks } = this;
    let entering = 0;
    for (let index = 0; index < width; index++) {
      for (let side = LOW; side <= HIGH; side++) {
        const child = nodes[offsetOf(list[index]) + side] >> 1;
        if (marks[child] !== UNREACHED) continue;
        marks[child] = level + FROM_LEVEL;
        entering++;
      }
    }
    this.setCut(level + 1, this.cuts[level] - width + entering);
  }

  private setCut(level: Level, edges: number): void {
    this.sum += weigh(edges) - weigh(this.cuts[level]);
    this.cuts[level] = edges;
  }
}

/** Halfway between the least and the most nodes, as a power. Whole numbers sum without drift. */
function weigh(edges: number): number {
  return Math.round(edges * Math.sqrt(edges));
}
