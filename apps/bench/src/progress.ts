import { optionValue } from "./arguments.ts";
import type { Row } from "./row.ts";
import { note, shown } from "./terminal.ts";
import type { Trial } from "./trial.ts";

/** A trial's share of the work: its time limit, and a second for the process around it. */
function weightOf({ options }: Trial): number {
  return 1 + (Number(optionValue(options, "time-limit")) || 0);
}

/** Returns a function that tells of each finished row, and of the time left at the pace so far. */
export function progressOf(pending: readonly Trial[], total: number) {
  const began = performance.now();
  const work = pending.reduce((sum, trial) => sum + weightOf(trial), 0);
  let finished = total - pending.length;
  let done = 0;
  return (
    trial: Trial,
    { suite, circuit, status, result, target, seconds, message }: Row,
  ): void => {
    done += weightOf(trial);
    const left = Math.ceil(((performance.now() - began) / 1000) * (work / done - 1));
    const time = left < 120 ? `${left} s` : `${Math.round(left / 60)} min`;
    const estimate = ++finished < total ? `; about ${time} left` : "";
    const against = target ? ` against ${shown(target.value)}` : "";
    const found = status === "ok" ? shown(result) + against : `${status} (${message})`;
    note(
      `[${finished}/${total}] ${suite} ${circuit}: ${found}, ${seconds.toFixed(1)} s${estimate}`,
    );
  };
}
