import {
  type Edge,
  Handle,
  type Leaf,
  MAX_DEPTH,
  type Step,
  UsageError,
  type Variable,
} from "@dd/kernel";
import type { Mtbdd } from "./mtbdd.ts";

/** Truth values by input name. */
type Assignment = Readonly<Record<string, boolean | 0 | 1>>;

/** An operation's result for operands that need no splitting. */
type Shortcut = (f: Edge, g: Edge, h: Edge) => Edge | undefined;

/** A function in an `Mtbdd`. Operators must be pure: they may be called again for the same values. */
export class MtbddFunction extends Handle<Mtbdd> {
  /** Combines two functions value by value. It takes at most the product of their sizes. */
  apply<A extends Leaf, B extends Leaf>(
    other: MtbddFunction,
    operator: (a: A, b: B) => Leaf,
  ): MtbddFunction {
    const { diagram } = this;
    return combine([this, other, other], (f, g) =>
      isLeaf(diagram, f) && isLeaf(diagram, g)
        ? diagram.leafOf(operator(diagram.valueAt(f) as A, diagram.valueAt(g) as B))
        : undefined,
    );
  }

  /** Replaces each value. */
  map<A extends Leaf>(operator: (value: A) => Leaf): MtbddFunction {
    return this.apply(this, (value: A) => operator(value));
  }

  /** `high` where this function's value is truthy, and `low` elsewhere. */
  ite(high: MtbddFunction, low: MtbddFunction): MtbddFunction {
    const { diagram } = this;
    return combine([this, high, low], (f, g, h) => {
      if (isLeaf(diagram, f)) return diagram.valueAt(f) ? g : h;
      return g === h ? g : undefined;
    });
  }

  /** The function with some inputs fixed. It throws behind a linear filter. */
  restrict(assignment: Assignment): MtbddFunction {
    const { diagram } = this;
    if (!diagram.store.filter.identity) {
      throw new UsageError("an MTBDD with a linear filter cannot be restricted");
    }
    const fixed = new Map(
      Object.entries(assignment).map(([name, value]) => [diagram.variableOf(name), value]),
    );
    return combine([this, this, this], (f) => (isLeaf(diagram, f) ? f : undefined), fixed);
  }

  /** The value for an assignment. Only the inputs that are tested are read, and must be given. */
  evaluate(assignment: Assignment): Leaf {
    const { diagram } = this;
    const { store } = diagram;
    let { edge } = this;
    while (!isLeaf(diagram, edge)) {
      const level = store.level(edge);
      let high = false;
      for (const input of store.filter.inputsOf(store.variableAt[level])) {
        const name = diagram.inputs[input];
        const value = assignment[name];
        if (value === undefined) throw new UsageError(`no value is given for the input "${name}"`);
        if (value) high = !high;
      }
      edge = high ? store.high(edge, level) : store.low(edge, level);
    }
    return diagram.valueAt(edge);
  }

  /** For each value that the function takes, on how many assignments of all inputs it does. */
  counts(): Map<Leaf, bigint> {
    const { diagram } = this;
    const { store, inputs } = diagram;
    const arriving: Map<Edge, bigint>[] = [];
    const arrive = (edge: Edge, count: bigint): void => {
      arriving[store.level(edge)] ??= new Map();
      const level = arriving[store.level(edge)];
      level.set(edge, (level.get(edge) ?? 0n) + count);
    };
    arrive(this.edge, 1n << BigInt(inputs.length));
    for (let level = 0; level < inputs.length; level++) {
      for (const [edge, count] of arriving[level] ?? []) {
        arrive(store.low(edge, level), count >> 1n);
        arrive(store.high(edge, level), count >> 1n);
      }
    }
    return new Map(Array.from(arriving[inputs.length], ([leaf, n]) => [diagram.valueAt(leaf), n]));
  }

  equals(other: MtbddFunction): boolean {
    return this.edge === this.diagram.edgeOf(other);
  }
}

function isLeaf({ store, inputs }: Mtbdd, edge: Edge): boolean {
  return store.level(edge) === inputs.length;
}

/**
 * Bryant's apply, on three operands, with some variables fixed. It starts from an empty computed
 * table, since operators differ from call to call.
 */
function combine(
  operands: MtbddFunction[],
  shortcut: Shortcut,
  fixed?: ReadonlyMap<Variable, boolean | number>,
): MtbddFunction {
  const { diagram } = operands[0];
  const { store, recursion } = diagram;
  const step: Step = (depth, f, g, h) => {
    const known = shortcut(f, g, h) ?? store.cache.get(f + 1, g, h);
    if (known >= 0) return known;
    if (depth > MAX_DEPTH) return recursion.defer(step, f, g, h);
    const level = Math.min(store.level(f), store.level(g), store.level(h));
    const variable = store.variableAt[level];
    const side = (high: boolean): Edge =>
      high
        ? step(depth + 1, store.high(f, level), store.high(g, level), store.high(h, level))
        : step(depth + 1, store.low(f, level), store.low(g, level), store.low(h, level));
    const result = fixed?.has(variable)
      ? side(Boolean(fixed.get(variable)))
      : store.node(variable, side(false), side(true));
    return store.cache.set(f + 1, g, h, result);
  };
  store.cacheStale = true;
  const edge = diagram.operate(() => {
    const [f, g, h] = operands.map((operand) => diagram.edgeOf(operand));
    return step(0, f, g, h);
  });
  return new MtbddFunction(diagram, edge);
}
