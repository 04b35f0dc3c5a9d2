import type { Variable } from "../edge.ts";
import { UsageError } from "../errors.ts";

function members(set: bigint): Variable[] {
  const digits = set.toString(2);
  const found: Variable[] = [];
  for (let at = digits.lastIndexOf("1"); at >= 0; at = at ? digits.lastIndexOf("1", at - 1) : -1) {
    found.push(digits.length - 1 - at);
  }
  return found;
}

/**
 * The invertible GF(2) matrix between the inputs and the variables that the nodes test. It starts
 * as the identity, and only rows that differ from it are kept.
 */
export class Filter {
  /** Per variable, the inputs that it is the XOR of, as a bit set. */
  private rows = new Map<Variable, bigint>();
  /** The inverse by columns: per variable, the inputs that change when it alone changes. */
  private columns = new Map<Variable, bigint>();

  /** Whether each variable is simply its own input. */
  get identity(): boolean {
    return this.rows.size === 0;
  }

  /** The inputs that a variable is the XOR of, as a bit set. */
  row(variable: Variable): bigint {
    return this.rows.get(variable) ?? 1n << BigInt(variable);
  }

  /** The inputs that a variable is the XOR of. */
  inputsOf(variable: Variable): Variable[] {
    return this.rows.has(variable) ? members(this.row(variable)) : [variable];
  }

  /** The variables that an input is the XOR of. */
  variablesOf(input: Variable): Variable[] {
    const found = this.columns.has(input) ? [] : [input];
    for (const [variable, column] of this.columns) {
      if ((column >> BigInt(input)) & 1n) found.push(variable);
    }
    return found;
  }

  /** Records that `target` now stands for its XOR with `source`. It changes no node. */
  add(target: Variable, source: Variable): void {
    addEntry(this.rows, target, source);
    addEntry(this.columns, source, target);
  }

  /** Becomes the matrix with these rows. It changes no node. */
  assign(rows: readonly (readonly Variable[])[]): void {
    const sets = rows.map((row) => row.reduce((set, input) => set ^ (1n << BigInt(input)), 0n));
    const steps: [Variable, Variable][] = [];
    const eliminate = (target: Variable, source: Variable): void => {
      sets[target] ^= sets[source];
      steps.push([target, source]);
    };
    for (let pivot = 0; pivot < sets.length; pivot++) {
      const bit = 1n << BigInt(pivot);
      const source = sets.findIndex((set, row) => row >= pivot && set & bit);
      if (source < 0) throw new UsageError("the linear filter is not invertible");
      if (source !== pivot) eliminate(pivot, source);
      for (let row = 0; row < sets.length; row++) {
        if (row !== pivot && sets[row] & bit) eliminate(row, pivot);
      }
    }
    this.rows.clear();
    this.columns.clear();
    for (const [target, source] of steps.reverse()) this.add(target, source);
  }

  copy(): Filter {
    const copy = new Filter();
    copy.rows = new Map(this.rows);
    copy.columns = new Map(this.columns);
    return copy;
  }
}

function addEntry(sets: Map<Variable, bigint>, target: Variable, source: Variable): void {
  const unit = 1n << BigInt(target);
  const sum = (sets.get(target) ?? unit) ^ (sets.get(source) ?? 1n << BigInt(source));
  if (sum === unit) sets.delete(target);
  else sets.set(target, sum);
}
