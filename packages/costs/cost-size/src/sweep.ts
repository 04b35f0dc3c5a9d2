import type { Diagram, Level, Profile, Reach, Store } from "@dd/kernel";
import { Bound } from "./bound.ts";

/** The profile that a probe fills in, and the rules that end each of its two directions. */
export class Sweep implements Profile<number> {
  top: Level = 0;
  bottom: Level = 0;
  steps = 0;
  readonly sizes: Int32Array;
  readonly costs: Int32Array;
  readonly diagram: Diagram;
  /** Where the variable really is. */
  origin: Level = 0;
  reach!: Reach;
  private readonly store: Store;
  private least = 0;
  private bound: Bound | undefined = undefined;

  constructor(diagram: Diagram, store: Store) {
    this.diagram = diagram;
    this.store = store;
    this.costs = this.sizes = new Int32Array(diagram.inputs.length);
  }

  start(level: Level, reach: Reach): void {
    this.origin = this.top = this.bottom = level;
    this.reach = reach;
    this.least = this.sizes[level] = this.diagram.size();
    this.steps = 0;
  }

  /** Begins a direction, and says whether it is worth taking. */
  turn(direction: "up" | "down"): boolean {
    const { diagram, store, origin, reach } = this;
    if (origin === (direction === "up" ? reach.top : reach.bottom)) return false;
    this.bound = reach.slack < Infinity ? new Bound(diagram, store, origin, direction) : undefined;
    return this.hopeful(store.size, diagram.width(origin));
  }

  /** Records the size and the variable's width at one more level, and says whether to go on. */
  record(level: Level, size: number, width: number): boolean {
    const { reach } = this;
    this.sizes[level] = size;
    if (level < this.top) this.top = level;
    else this.bottom = level;
    if (size < this.least) this.least = size;
    if (level === reach.top || level === reach.bottom) return false;
    this.bound?.pass(level);
    return size <= reach.maxNodes && size <= reach.growth * this.least && this.hopeful(size, width);
  }

  private hopeful(size: number, width: number): boolean {
    return !this.bound || this.bound.least(size, width) <= this.least + this.reach.slack;
  }
}
