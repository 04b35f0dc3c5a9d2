import { type Diagram, hasCode, type Level, type Move, PluginError, type Random } from "@dd/kernel";

/** A message shows this many of the last steps. */
const SHOWN_STEPS = 12;

/** One diagram under test, with the steps taken so far, so that a fault says how to repeat it. */
export class Trial {
  private readonly plugin: string;
  private readonly subject: string;
  private readonly steps: string[] = [];

  private constructor(plugin: string, subject: string) {
    this.plugin = plugin;
    this.subject = subject;
  }

  /** Runs `body`, and turns whatever the plugin throws into a fault. */
  static run(plugin: string, subject: string, body: (trial: Trial) => void): void {
    const trial = new Trial(plugin, subject);
    try {
      body(trial);
    } catch (cause) {
      if (hasCode(cause, "plugin")) throw cause;
      trial.fail(`it threw ${String(cause)}`, { cause });
    }
  }

  note(step: string): void {
    this.steps.push(step);
  }

  fail(fault: string, options?: ErrorOptions): never {
    const shown = this.steps.slice(-SHOWN_STEPS);
    if (shown.length < this.steps.length) shown.unshift("…");
    const history = shown.length > 0 ? `\n  after: ${shown.join(", ")}` : "";
    throw new PluginError(this.plugin, `${fault}\n  on: ${this.subject}${history}`, options);
  }

  /** Fails unless the two have the same JSON. */
  same(what: string, actual: unknown, expected: unknown): void {
    const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value));
    if (found !== wanted) this.fail(`${what} is ${found}, but should be ${wanted}`);
  }
}

export interface ChosenMove {
  readonly move: Move;
  readonly level: Level;
  readonly choice: number;
  readonly text: string;
}

/** One of the moves at a random level, if it can be made there. */
export function chooseMove(
  diagram: Diagram,
  moves: readonly Move[],
  random: Random,
): ChosenMove | undefined {
  if (moves.length === 0) return undefined;
  const move = moves[random.below(moves.length)];
  const levels = diagram.inputs.length - (move.scope === "adjacent" ? 1 : 0);
  if (levels < 1) return undefined;
  const level = random.below(levels);
  const choices = move.choices(diagram, level);
  if (choices === 0) return undefined;
  const choice = random.below(choices);
  return { move, level, choice, text: `${move.name}(level ${level}, choice ${choice})` };
}

/** Takes the variable at one level to another, one adjacent swap at a time. */
export function swapAlong(from: Level, to: Level, swap: (level: Level) => void): void {
  for (let level = from; level < to; level++) swap(level);
  for (let level = from; level > to; level--) swap(level - 1);
}
