import type { Diagram, Level, Store, Variable } from "@dd/kernel";

/**
 * A lower bound on the size at every position further along one variable's way. Only the levels
 * ahead that interact with it can shrink.
 *
 * Downwards, each of those keeps half its nodes, and the variable's own nodes all live on (lb:
 * Drechsler, Günther and Somenzi 2001). Upwards each keeps one node, the variable at worst halves
 * at each, and what is above the level behind must still point to all of it (elb: Ebendt and
 * Drechsler 2005).
 */
export class Bound {
  /** The nodes, and the levels that have any, among the interacting levels ahead. */
  private nodesAhead = 0;
  private levelsAhead = 0;
  /** Nodes below the starting level, and the least that must lie above them. */
  private floor = 0;
  private readonly diagram: Diagram;
  private readonly store: Store;
  private readonly variable: Variable;
  private readonly up: boolean;

  constructor(diagram: Diagram, store: Store, level: Level, direction: "up" | "down") {
    const { tiers, variableAt } = store;
    this.diagram = diagram;
    this.store = store;
    this.variable = variableAt[level];
    this.up = direction === "up";
    const step = this.up ? -1 : 1;
    for (let at = level + step; at >= 0 && at < tiers.length; at += step) this.count(at, 1);
    if (!this.up || level + 1 === tiers.length) return;
    for (let at = level + 1; at < tiers.length; at++) this.floor += tiers[variableAt[at]].width;
    this.floor += tiers[variableAt[level + 1]].width - store.roots.length;
  }

  /** The variable has passed the level that is now at `level`. */
  pass(level: Level): void {
    this.count(level, -1);
  }

  /** Given the size and the variable's width at the position reached. */
  least(size: number, width: number): number {
    const fixed = size - width - this.nodesAhead;
    if (!this.up)
      return fixed + Math.max(width, Math.min(width, 1) + Math.ceil(this.nodesAhead / 2));
    const own =
      this.levelsAhead > 30 ? Math.min(width, 1) : Math.ceil(width / (1 << this.levelsAhead));
    return Math.max(fixed + this.levelsAhead + own, this.floor);
  }

  private count(level: Level, sign: 1 | -1): void {
    const other = this.store.variableAt[level];
    const { width } = this.store.tiers[other];
    if (width === 0 || this.diagram.interacts?.(this.variable, other) === false) return;
    this.nodesAhead += sign * width;
    this.levelsAhead += sign;
  }
}
