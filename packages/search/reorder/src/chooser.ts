import { compareScores, type Figures, type Score } from "@dd/kernel";
import type { Walk } from "./walk.ts";

/** How a sweep picks among the positions that it sees. */
export interface Policy {
  /** A direction ends at a size above this multiple of the least seen. */
  readonly growth: number;
  /** At 0 the best position wins. Above, one worse by this share of the cost is e times rarer. */
  readonly temperature: number;
  /** How much a relative change in nodes counts beside one in the cost, above temperature 0. */
  readonly thrift?: number;
}

const DEFAULT_THRIFT = 0.002;
/** A position that is this many temperatures worse is as good as never picked. */
const HORIZON = 6;

/** By what share `a` is worse than `b`. Lists are judged where they first differ. */
export function gap(a: Score, b: Score): number {
  if (typeof a === "number" && typeof b === "number") {
    if (a === b) return 0;
    return Number.isFinite(b) ? (a - b) / (Math.abs(b) || 1) : Math.sign(a - b);
  }
  if (typeof a === "bigint" && typeof b === "bigint") {
    return Number(((a - b) << 40n) / ((b < 0n ? -b : b) || 1n)) / 2 ** 40;
  }
  if (typeof a !== "object" || typeof b !== "object") return gap(Number(a), Number(b));
  const at = a.findIndex((part, index) => compareScores(part, b[index]) !== 0);
  return at < 0 ? 0 : gap(a[at], b[at]);
}

/**
 * Picks one of the states offered to it, or the one that it began in. Above temperature 0 it is a
 * heat bath: Gumbel noise on each state's energy gives each its Boltzmann share, in one pass.
 */
export class Chooser {
  readonly start: Figures;
  /** States that cost this much more than the best are not worth seeing. */
  readonly slack: number;
  readonly growth: number;
  readonly random: boolean;
  /** The least cost offered. */
  least: Score;
  private readonly walk: Walk;
  private readonly temperature: number;
  private readonly thrift: number;
  private cost: Score;
  private nodes: number;
  private energy = 0;

  constructor(walk: Walk, { growth, temperature, thrift = DEFAULT_THRIFT }: Policy) {
    this.walk = walk;
    this.temperature = temperature;
    this.growth = growth;
    this.thrift = thrift;
    this.start = walk.figures();
    this.least = this.cost = this.start.cost;
    this.nodes = this.start.nodes;
    this.random = temperature > 0;
    // Where the cost is the size, a tie is of no use.
    this.slack = this.random ? Infinity : walk.followsSize ? -0.5 : 0;
    if (temperature > 0) this.energy = this.noise();
  }

  /** Whether this state is now the favourite. */
  offer(cost: Score, nodes: number): boolean {
    if (nodes > this.walk.maxNodes) return false;
    const { start, temperature } = this;
    if (temperature > 0) {
      const swelling = (this.thrift * (nodes - start.nodes)) / (start.nodes + 1);
      const plain = (gap(cost, start.cost) + swelling) / temperature;
      if (plain > this.energy + HORIZON) return false;
      const energy = plain + this.noise();
      if (!(energy < this.energy)) return false;
      this.energy = energy;
    } else {
      if ((compareScores(cost, this.cost) || nodes - this.nodes) >= 0) return false;
      this.least = cost;
    }
    this.cost = cost;
    this.nodes = nodes;
    return true;
  }

  /** Whether a lower bound rules out all that lies ahead. */
  excludes(bound: Score): boolean {
    return compareScores(bound, this.least) > this.slack;
  }

  private noise(): number {
    return Math.log(-Math.log(1 - this.walk.random.fraction()) + 1e-12);
  }
}
