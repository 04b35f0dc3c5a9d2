import { type Diagram, type Level, offsetOf, type Store, VARIABLE, withRoom } from "@dd/kernel";
import { type Goal, MAX_GROUP, sizesByLevel, wordsPerNode } from "./goal.ts";
import { edgeTraffic } from "./traffic.ts";

/**
 * What each run of levels of a binary diagram would take as one group, kept up through swaps.
 *
 * A group's nodes are the binary nodes in it that have a parent above it, and its visits are the
 * traffic that so enters. Both depend only on the sets of variables above and inside the group. So
 * a swap changes only the groups that begin or end between its two levels, and those follow from
 * their neighbours and each node's topmost parent, in time linear in the two levels. Only the
 * visits of the groups that end there need a look at the levels above.
 */
export class Groups {
  readonly levels: number;
  /** No group is larger. */
  readonly span: number;
  readonly goal: Goal;
  private readonly diagram: Diagram;
  private readonly store: Store;
  private readonly fixed: readonly number[] | undefined;
  private readonly counted: boolean;
  private readonly outputs: number;
  /** By `top * (span + 1) + size`. Visits hold only for groups that `fits` accepts. */
  private readonly widths: Int32Array;
  private readonly entering: Float64Array;
  /** Per level, the distinct functions, constants included, that the levels above it leave. */
  private readonly crossing: Int32Array;
  /** Per node, how far above the leaves its topmost parent lies. 0 marks a free node. */
  private height: Int32Array;
  private visitsOf: Float64Array;
  /** Scratch, by distance in levels. */
  private readonly nodesAt: Int32Array;
  private readonly visitsAt: Float64Array;

  constructor(diagram: Diagram, goal: Goal) {
    const store = diagram.asStore?.() as Store;
    this.diagram = diagram;
    this.store = store;
    this.goal = goal;
    this.levels = store.tiers.length;
    this.outputs = store.roots.outputs().length;
    this.fixed = goal.fixed && sizesByLevel(goal.fixed);
    this.counted = goal.minimise === "visits";
    const largest =
      goal.fixed?.reduce((a, b) => Math.max(a, b), 1) ?? Math.floor(Math.log2(goal.limit));
    this.span = Math.max(1, Math.min(this.levels, MAX_GROUP, largest));
    this.widths = new Int32Array((this.levels + 1) * (this.span + 1));
    this.entering = new Float64Array(this.widths.length);
    this.crossing = new Int32Array(this.levels + 2);
    this.height = new Int32Array(store.end);
    this.visitsOf = new Float64Array(store.end);
    this.nodesAt = new Int32Array(this.span + 1);
    this.visitsAt = new Float64Array(this.span + 1);
    this.survey();
  }

  nodes(top: Level, size: number): number {
    return this.goal.quasiReduced ? this.crossing[top] : this.widths[top * (this.span + 1) + size];
  }

  words(top: Level, size: number): number {
    return this.nodes(top, size) * wordsPerNode(size);
  }

  /** The group's part of what the goal minimises. */
  value(top: Level, size: number): number {
    const { minimise, quasiReduced, workload } = this.goal;
    if (minimise === "words") return this.words(top, size);
    if (minimise === "nodes") return this.nodes(top, size);
    const visits = quasiReduced ? this.outputs : this.entering[top * (this.span + 1) + size];
    if (!workload.prices) return visits;
    let price = 0;
    for (let level = top; level < top + size; level++)
      price += workload.prices[this.store.variableAt[level]];
    return visits * price;
  }

  /** If a group does not fit, no group that holds it does. */
  fits(top: Level, size: number): boolean {
    if (size > this.span || top < 0 || top + size > this.levels) return false;
    if (size === 1 || this.fixed) return true;
    const { minimise, limit, quasiReduced } = this.goal;
    // In the least memory, no group takes more than the binary nodes would.
    const most = minimise === "words" && !quasiReduced ? 3 * this.store.size : limit;
    return this.nodes(top, size) * (1 << size) <= most;
  }

  allowed(top: Level, size: number): boolean {
    return !this.fixed || this.fixed[top] === size;
  }

  private survey(): void {
    const { store, levels, span, widths, entering, crossing, height, visitsOf } = this;
    const row = span + 1;
    const traffic = this.counted ? edgeTraffic(store, this.goal.workload) : undefined;
    // First, an edge is entered only for the topmost group that it leads into.
    const arrive = (from: Level, edge: number, visits: number): void => {
      const level = store.level(edge);
      const first = height[edge >> 1] === 0;
      if (first) {
        height[edge >> 1] = levels - from;
        crossing[from + 1]++;
        crossing[level + 1]--;
      }
      visitsOf[edge >> 1] += visits;
      if (level === levels) return;
      const size = Math.min(span, level - from);
      const at = (level + 1 - size) * row + size;
      if (first) widths[at]++;
      entering[at] += visits;
    };
    for (const root of store.roots.outputs()) arrive(-1, root, 1);
    for (let level = 0; level < levels; level++) {
      const { list, width } = store.tiers[store.variableAt[level]];
      for (let slot = 0; slot < 2 * width; slot++) {
        const edge = list[slot >> 1];
        arrive(
          level,
          store.nodes[offsetOf(edge) + (slot & 1)],
          traffic ? traffic[edge + (slot & 1)] : 0,
        );
      }
    }
    for (let top = 1; top <= levels; top++) {
      crossing[top] += crossing[top - 1];
      for (let at = top * row + 1; at < top * row + span; at++) {
        widths[at] += widths[at - span];
        entering[at] += entering[at - span];
      }
    }
    for (let at = 1; at < widths.length; at++) {
      if (at % row === 0) continue;
      widths[at] += widths[at - 1];
      entering[at] += entering[at - 1];
    }
  }

  /** Call it before `level` and `level + 1` are swapped. It forgets the edges that leave them. */
  open(level: Level): void {
    const { store, height } = this;
    const { nodes } = store;
    const own = this.levels - level;
    if (this.counted) this.passDown(level, -1);
    for (let at = level; at < level + 2; at++) {
      const { list, width } = store.tiers[store.variableAt[at]];
      for (let slot = 0; slot < 2 * width; slot++) {
        const child = nodes[offsetOf(list[slot >> 1]) + (slot & 1)] >> 1;
        if (height[child] <= own) height[child] = 0;
      }
    }
  }

  /** Call it after the swap. */
  close(level: Level): void {
    const { store } = this;
    if (store.end > this.height.length) {
      this.height = withRoom(this.height, store.end);
      const visitsOf = new Float64Array(this.height.length);
      visitsOf.set(this.visitsOf);
      this.visitsOf = visitsOf;
    }
    const { height, visitsOf } = this;
    const { nodes } = store;
    const { list, width } = store.tiers[store.variableAt[level]];
    const lower = store.variableAt[level + 1];
    for (let slot = 0; slot < 2 * width; slot++) {
      const child = nodes[offsetOf(list[slot >> 1]) + (slot & 1)];
      if (height[child >> 1] !== 0) continue;
      height[child >> 1] = this.levels - level;
      if (nodes[offsetOf(child) + VARIABLE] === lower) visitsOf[child >> 1] = 0;
    }
    if (this.counted) this.passDown(level, 1);
    this.groupsFrom(level + 1);
    this.groupsDownTo(level);
  }

  /** Adds, or takes back, the traffic from a level to the next. */
  private passDown(level: Level, sign: number): void {
    const { store, visitsOf } = this;
    const { nodes } = store;
    const { list, width } = store.tiers[store.variableAt[level]];
    const lower = store.variableAt[level + 1];
    const high = this.goal.workload.probability(store.variableAt[level]);
    for (let slot = 0; slot < 2 * width; slot++) {
      const child = nodes[offsetOf(list[slot >> 1]) + (slot & 1)];
      if (nodes[offsetOf(child) + VARIABLE] !== lower) continue;
      visitsOf[child >> 1] += sign * visitsOf[list[slot >> 1] >> 1] * (slot & 1 ? high : 1 - high);
    }
  }

  /** The groups that begin at `top` are that level and those that begin below it, less its edges. */
  private groupsFrom(top: Level): void {
    const { store, span, widths, entering, height, visitsOf, nodesAt, visitsAt, counted } = this;
    const { nodes, levelOf } = store;
    const { list, width } = store.tiers[store.variableAt[top]];
    const high = this.goal.workload.probability(store.variableAt[top]);
    for (let distance = 0; distance <= span; distance++) nodesAt[distance] = visitsAt[distance] = 0;
    let count = width;
    let visits = 0;
    let born = 0;
    for (let slot = 0; slot < 2 * width; slot++) {
      const child = nodes[offsetOf(list[slot >> 1]) + (slot & 1)];
      const fresh = height[child >> 1] === 0;
      if (!fresh && !counted) continue;
      const distance = Math.min(span, levelOf[nodes[offsetOf(child) + VARIABLE]] - top);
      if (fresh) {
        height[child >> 1] = this.levels - top;
        nodesAt[distance]++;
        born++;
      }
      const leaving = visitsOf[list[slot >> 1] >> 1] * (slot & 1 ? high : 1 - high);
      visitsAt[distance] += leaving;
      visits += leaving;
    }
    this.crossing[top] = this.crossing[top + 1] + width - born;
    for (let size = 1, at = top * (span + 1) + 1; size <= span; size++, at++) {
      widths[at] = count + widths[at + span];
      entering[at] = visits + entering[at + span];
      count -= nodesAt[size];
      visits -= visitsAt[size];
    }
  }

  /** The groups that end with `last` are those that end above it, and what skips past them. */
  private groupsDownTo(last: Level): void {
    const { store, span, widths, entering, height, visitsOf, nodesAt } = this;
    const { list, width } = store.tiers[store.variableAt[last]];
    for (let distance = 0; distance <= span; distance++) nodesAt[distance] = 0;
    let count = width;
    let visits = 0;
    for (let index = 0; index < width; index++) {
      nodesAt[Math.min(span, height[list[index] >> 1] - this.levels + last)]++;
      visits += visitsOf[list[index] >> 1];
    }
    let counting = this.counted;
    for (let size = 1, top = last; size <= span && top >= 0; size++, top--) {
      const at = top * (span + 1) + size;
      widths[at] = widths[at - 1] + count;
      counting &&= this.fits(top, size);
      if (counting && size > 1) visits = count > 0 ? visits - this.between(top, last) : 0;
      if (counting) entering[at] = entering[at - 1] + visits;
      count -= nodesAt[size];
    }
  }

  /** The traffic on the edges from one level straight to another. */
  private between(from: Level, to: Level): number {
    const { store, visitsOf } = this;
    const { nodes } = store;
    const [source, target] = [store.variableAt[from], store.variableAt[to]];
    if (this.diagram.interacts?.(source, target) === false) return 0;
    const { list, width } = store.tiers[source];
    const high = this.goal.workload.probability(source);
    let visits = 0;
    for (let slot = 0; slot < 2 * width; slot++) {
      const child = nodes[offsetOf(list[slot >> 1]) + (slot & 1)];
      if (nodes[offsetOf(child) + VARIABLE] !== target) continue;
      visits += visitsOf[list[slot >> 1] >> 1] * (slot & 1 ? high : 1 - high);
    }
    return visits;
  }
}
