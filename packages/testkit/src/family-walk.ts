import { type Circuit, type Diagram, type Move, orderOf, type Random } from "@dd/kernel";
import { inspect, remember, widthsOf } from "./inspect.ts";
import { chooseMove, type Trial } from "./trial.ts";

/** A diagram on a random walk, during which it must go on computing its circuit. */
export interface Walk {
  readonly trial: Trial;
  readonly diagram: Diagram;
  readonly circuit: Circuit;
  readonly moves: readonly Move[];
  readonly random: Random;
}

const STEPS = [trySwap, trySwap, tryMove, tryMove, trySnapshot, tryTidy];

/** Makes one random change of any kind, and checks what the contract says of it. */
export function takeStep(walk: Walk): void {
  STEPS[walk.random.below(STEPS.length)](walk);
  inspect(walk.trial, walk.diagram, walk.circuit);
}

function trySwap({ trial, diagram, circuit, random }: Walk): void {
  if (diagram.inputs.length < 2) return;
  const level = random.below(diagram.inputs.length - 1);
  const expectBack = remember(trial, diagram);
  const order = orderOf(diagram);
  const size = diagram.size();
  const apart = diagram.interacts?.(diagram.variableAt(level), diagram.variableAt(level + 1));
  trial.note(`swap(${level})`);
  diagram.swap(level);
  order.splice(level, 2, order[level + 1], order[level]);
  trial.same("the order after a swap", orderOf(diagram), order);
  if (apart === false) {
    trial.same("the size after a swap of variables that do not interact", diagram.size(), size);
  }
  if (!diagram.traits.canonical || random.below(3) > 0) return;
  inspect(trial, diagram, circuit);
  trial.note(`swap(${level})`);
  diagram.swap(level);
  expectBack(diagram, "after a second swap");
}

function tryMove({ trial, diagram, circuit, moves, random }: Walk): void {
  const chosen = chooseMove(diagram, moves, random);
  if (!chosen) return;
  const { move, level, choice } = chosen;
  const expectBack = remember(trial, diagram);
  const order = orderOf(diagram);
  const elsewhere = (): number[] => widthsOf(diagram).toSpliced(level, 2);
  const widths = elsewhere();
  trial.note(chosen.text);
  const undo = move.apply(diagram, level, choice);
  trial.same(`the order after the move ${move.name}`, orderOf(diagram), order);
  if (move.scope === "adjacent") {
    trial.same(`the width of the levels away from the move ${move.name}`, elsewhere(), widths);
  }
  if (random.below(2) > 0) return;
  inspect(trial, diagram, circuit);
  if (diagram.traits.canonical && diagram.inputs.length > 1) {
    // A search undoes a move after a round trip, which leaves the same graph in other nodes.
    const other = random.below(diagram.inputs.length - 1);
    trial.note(`swap(${other}) twice`);
    diagram.swap(other);
    diagram.swap(other);
  }
  trial.note("undo");
  undo();
  expectBack(diagram, `after the undo of ${move.name}`);
}

function trySnapshot(walk: Walk): void {
  const { trial, diagram, circuit } = walk;
  const expectBack = remember(trial, diagram);
  trial.note("snapshot");
  const restore = diagram.snapshot();
  for (let time = 0; time < 2; time++) {
    for (const change of [trySwap, tryMove, trySwap]) change(walk);
    trial.note("restore");
    restore();
    expectBack(diagram, "after a snapshot is restored");
    inspect(trial, diagram, circuit);
  }
}

function tryTidy({ trial, diagram }: Walk): void {
  if (!diagram.tidy) return;
  const layout = structuredClone(diagram.layout());
  const expectBack = remember(trial, diagram);
  trial.note("tidy");
  diagram.tidy();
  if (diagram.traits.canonical) expectBack(diagram, "after tidy()");
  else trial.same("the layout after tidy()", diagram.layout(), layout);
}
