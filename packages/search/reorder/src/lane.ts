import { compareFigures, type Figures, type Undo, type Variable } from "@dd/kernel";
import { cool } from "./annealing.ts";
import { gap } from "./chooser.ts";
import { cross, randomWindow, reverse, rotate, shuffle, type Window } from "./kicks.ts";
import { converge, relevant } from "./sift.ts";
import type { Walk } from "./walk.ts";

/** A gain below this share of the cost does not count as progress. */
const PROGRESS = 0.002;
/** A lane starts afresh after at least this many passes' work without progress. */
const PATIENCE = 400;
const LEAN_START = { temperature: 0.002, thrift: 0.05, passes: 10 };

/** One way to look for a better state, and the work charged to it. */
interface Tactic {
  readonly run: () => void;
  clock: number;
}

/**
 * An iterated local search on one diagram. Each turn tries one tactic on the present state and
 * keeps the outcome unless it is worse. Tactics share the work evenly, but one that gains has its
 * turn for free. A lane that has long gained nothing is heated until it forgets its state.
 */
export class Lane {
  readonly walk: Walk;
  /** The state that the next turn starts from, which may be worse than the walk's best. */
  figures: Figures;
  /** The steps since the lane last made progress. */
  idle = 0;
  private readonly variables: Variable[];
  /** Good orders, shared by all lanes. */
  private readonly elite: Variable[][];
  private readonly tactics: Tactic[];
  private restore: Undo | undefined;
  /** The steps of one pass of sifting. */
  private pass = 0;
  /** The step count at which the present run began. */
  private began = 0;

  constructor(walk: Walk, elite: Variable[][]) {
    this.walk = walk;
    this.elite = elite;
    this.variables = relevant(walk);
    this.figures = walk.figures();
    const { random } = walk;
    const all = this.variables;
    const kick = (change: (walk: Walk, window: Window) => void) => (): void => {
      const window = randomWindow(walk, all);
      change(walk, window);
      this.heat(window.variables, this.between(0.0003, 0.003), 2);
    };
    const breed = (_: Walk, window: Window): void => {
      const ripe = elite.length > 0 && this.idle > (PATIENCE * this.pass) / 4;
      if (ripe) cross(walk, window, elite[random.below(elite.length)]);
      else rotate(walk, window);
    };
    const longest = (): number => Math.max(8, walk.budget.steps / this.pass / 4);
    this.tactics = [
      () => this.heat(all, this.between(0.003, 0.05), this.between(8, Math.min(400, longest()))),
      () => this.heat(all, this.between(0.0003, 0.005), this.between(4, Math.min(100, longest()))),
      () =>
        this.heat(randomWindow(walk, all).variables, this.between(0.002, 0.1), this.between(4, 30)),
      kick(reverse),
      kick(rotate),
      kick(shuffle),
      kick(breed),
    ].map((run) => ({ run, clock: 0 }));
  }

  /** Whether there is anything to search. */
  get open(): boolean {
    return this.variables.length > 0;
  }

  /** The least work in which a lane can be expected to show what it is worth. */
  get patience(): number {
    return PATIENCE * this.pass;
  }

  turn(): void {
    const { walk } = this;
    const { steps } = walk.budget;
    if (!this.restore) this.begin();
    else if (this.idle > Math.max(this.patience, steps - this.idle - this.began)) this.restart();
    else this.explore(this.tactics.reduce((a, b) => (a.clock <= b.clock ? a : b)));
  }

  /** Runs `change` on the best state, which then becomes the present one if it has gained. */
  visitBest(change: () => void): void {
    const { walk } = this;
    walk.returnToBest();
    change();
    walk.retrack();
    if (walk.record()) this.accept();
    else this.retreat();
  }

  private explore(tactic: Tactic): void {
    const { walk } = this;
    const { steps } = walk.budget;
    tactic.run();
    const now = walk.figures();
    const progress = gap(now.cost, this.figures.cost) < -PROGRESS;
    if (now.nodes <= walk.maxNodes && compareFigures(now, this.figures) <= 0) this.accept();
    else this.retreat();
    const work = walk.budget.steps - steps;
    this.idle = progress ? 0 : this.idle + work;
    tactic.clock += progress ? work / 4 : work;
  }

  /**
   * Greedy sifting for a cost that ignores nodes buys tiny gains with a swollen diagram, in which
   * all later work is slow. So the order first takes shape while nodes still have a price.
   */
  private begin(): void {
    const { walk, variables } = this;
    const steps = LEAN_START.passes * variables.length * walk.diagram.size();
    if (!walk.followsSize) cool(walk, variables, { ...LEAN_START, steps });
    this.settle();
  }

  private settle(): void {
    this.pass = converge(this.walk, this.variables);
    this.accept();
  }

  private restart(): void {
    const { walk, elite } = this;
    if (elite.push(walk.order()) > 16) elite.splice(walk.random.below(16), 1);
    this.began = walk.budget.steps;
    this.heat(this.variables, this.between(0.03, 0.3), 40);
    if (gap(walk.value(), walk.best.cost) > 1) walk.returnToBest();
    this.idle = 0;
    this.settle();
  }

  private heat(variables: Variable[], temperature: number, passes: number): void {
    const steps = (passes * this.pass * variables.length) / this.variables.length;
    const thrift = this.walk.followsSize ? undefined : this.between(0.001, 0.1);
    cool(this.walk, variables, { temperature, steps, thrift });
    converge(this.walk, variables);
  }

  private accept(): void {
    this.figures = this.walk.figures();
    this.restore = this.walk.save();
  }

  private retreat(): void {
    this.walk.venture();
    this.restore?.();
  }

  /** Log-uniform. */
  private between(least: number, most: number): number {
    return least * (most / least) ** this.walk.random.fraction();
  }
}
