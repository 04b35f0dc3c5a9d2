import type { Edge } from "./edge.ts";

/** A recursive operation on up to three integers. It passes `depth + 1` to its own calls. */
export type Step = (depth: number, a: number, b: number, c: number) => Edge;

/** Past this depth a step calls `defer`. It leaves room on the small stacks of workers. */
export const MAX_DEPTH = 1200;

interface Call {
  readonly step: Step;
  readonly operands: [number, number, number];
}

/**
 * Lets plainly recursive operations work on diagrams of any depth. A call that is too deep unwinds
 * the stack, is solved from depth 0, and is remembered. Its caller then starts again, which the
 * computed table makes cheap.
 */
export class Recursion {
  private solved = new Map<Step, Map<string, Edge>>();
  private pending: Call[] = [];

  /** Runs an operation whose steps may call `defer`. It may be started several times. */
  run(operation: () => Edge): Edge {
    try {
      for (;;) {
        try {
          const call = this.pending.at(-1);
          if (!call) return operation();
          const result = call.step(0, ...call.operands);
          const results = this.solved.get(call.step) ?? new Map<string, Edge>();
          this.solved.set(call.step, results.set(call.operands.join(), result));
          this.pending.pop();
        } catch (thrown) {
          if (thrown !== this) throw thrown;
        }
      }
    } finally {
      if (this.solved.size > 0) this.solved.clear();
      this.pending.length = 0;
    }
  }

  /** What `step` returns in place of going deeper than `MAX_DEPTH`. */
  defer(step: Step, a: number, b = 0, c = 0): Edge {
    const result = this.solved.get(step)?.get(`${a},${b},${c}`);
    if (result !== undefined) return result;
    this.pending.push({ step, operands: [a, b, c] });
    throw this;
  }
}
