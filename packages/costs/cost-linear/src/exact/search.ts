import type { Budget } from "@dd/kernel";
import { type Cofactor, Cofactors } from "./cofactors.ts";

/** What is left to do beneath some top levels. */
interface Cut {
  /** The distinct functions that the cut leaves, by rising id. */
  readonly cofactors: readonly Cofactor[];
  /** Per coordinate of those functions, the inputs that it is the XOR of, as a bit set. */
  readonly coordinates: readonly number[];
  /** No way to finish costs less. */
  readonly bound: number;
}

/** One more level: it tests the XOR `form` of the coordinates, and flips along `direction`. */
interface Choice {
  readonly form: number;
  readonly direction: number;
  readonly price: number;
  readonly rest: Cut;
}

/** The cheapest way to finish a cut, or without `steps` only a lower bound. */
interface Finish {
  readonly cost: number;
  readonly steps?: readonly (readonly [form: number, direction: number])[];
}

/** Added to the price of a node, so that of two equal costs the smaller diagram wins. */
export const TIE_BREAK = 2 ** -30;
const NOISE = TIE_BREAK / 4;
/** Remembered cuts and functions, beyond which the memory is emptied. */
const MEMORY = 400_000;

/**
 * The best linear transformation, found from the top level down (Günther and Drechsler 1998).
 *
 * The levels above a cut matter only through the set of cofactors that they leave, so cuts with the
 * same set are solved once. A level is a pair of an XOR of the remaining variables and a direction
 * in which that XOR alone changes. Its nodes are the cofactors that vary in that direction. The
 * search is depth first with lower bounds, and visits up to about 2^(n²/2) cuts for n inputs.
 */
export class LinearSearch {
  /** The XORs of inputs that the levels of the best result test, as bit sets. */
  best: number[] | undefined;
  private readonly root: Cut;
  private readonly solved = new Map<string, Finish>();
  private readonly functions: Cofactors;
  private readonly penalty: number;
  private readonly budget: Budget;

  constructor(tables: readonly Int32Array[], boolean: boolean, penalty: number, budget: Budget) {
    this.functions = new Cofactors(boolean);
    this.penalty = penalty;
    this.budget = budget;
    const inputs = Math.log2(tables[0]?.length ?? 1);
    const points = Int32Array.from({ length: 1 << inputs }, (_, point) => point);
    const cofactors: Cofactor[] = [];
    for (const table of tables) insert(cofactors, this.functions.gather(table, points, 0, inputs));
    this.root = this.cut(
      cofactors,
      Array.from({ length: inputs }, (_, input) => 1 << input),
    );
  }

  get lowerBound(): number {
    return this.root.bound;
  }

  /** Looks for a result that costs less than `limit`. `best` survives a `LimitError`. */
  run(limit: number): void {
    const { steps } = this.solve(this.root, limit);
    if (steps) this.record(steps);
  }

  private record(steps: NonNullable<Finish["steps"]>): void {
    let { coordinates } = this.root;
    this.best = steps.map(([form, direction]) => {
      const row = combine(coordinates, form);
      coordinates = coordinatesBelow(coordinates, form, direction);
      return row;
    });
  }

  private solve(cut: Cut, limit: number): Finish {
    if (cut.bound > limit - NOISE) return { cost: cut.bound };
    if (cut.cofactors.length === 0) return { cost: cut.bound, steps: [] };
    const key = this.keyOf(cut);
    const known = this.solved.get(key);
    if (known && (known.steps || known.cost > limit - NOISE)) return known;

    let best: Finish = { cost: limit };
    for (const { form, direction, price, rest } of this.choices(cut, limit)) {
      if (price + rest.bound > best.cost - NOISE) break;
      const { cost, steps } = this.solve(rest, best.cost - price);
      if (!steps || price + cost > best.cost - NOISE) continue;
      const longer = [[form, direction] as const, ...steps];
      best = { cost: price + cost, steps: longer };
      if (cut === this.root) this.record(longer);
    }
    if (this.solved.size + this.functions.size > MEMORY) {
      this.solved.clear();
      this.functions.forget();
    }
    this.solved.set(key, best);
    return best;
  }

  /** Without a penalty it does not matter which XORs the coordinates are. */
  private keyOf({ cofactors, coordinates }: Cut): string {
    return `${cofactors.map(({ id }) => id)}${this.penalty > 0 ? `:${coordinates}` : ""}`;
  }

  /** The levels that might lead below the limit, the most promising first. */
  private choices({ cofactors, coordinates }: Cut, limit: number): Choice[] {
    const dimension = coordinates.length;
    const nodes = Array.from({ length: 1 << dimension }, (_, direction) =>
      cofactors.reduce((sum, { varies }) => sum + varies[direction], 0),
    );
    // A direction in which nothing varies can be left out for free, unless that takes gates.
    const idle = this.penalty === 0 ? nodes.indexOf(0, 1) : -1;
    const rank = dimension - Math.log2(nodes.filter((count) => count === 0).length);
    const found = new Map<string, Choice>();
    for (let form = 1; form < 1 << dimension; form++) {
      const gates = this.penalty * (weight(combine(coordinates, form)) - 1);
      const points = kernelOf(form, dimension);
      const half = (set: Cofactor[], offset: number): Cofactor[] => {
        this.budget.require(cofactors.length << Math.max(1, dimension - 2));
        for (const { values } of cofactors) {
          insert(set, this.functions.gather(values, points, offset, dimension - 1));
        }
        return set;
      };
      let lows: Cofactor[] | undefined;
      for (let direction = 1; direction < 1 << dimension; direction++) {
        if ((weight(form & direction) & 1) === 0 || (idle > 0 && direction !== idle)) continue;
        const price = gates + nodes[direction] * (1 + TIE_BREAK);
        const beneath = Math.max(rank - 1, cofactors.length - nodes[direction]);
        if (price + beneath * (1 + TIE_BREAK) > limit - NOISE) continue;
        // The side where the form is 0 is the same for every direction.
        lows ??= half([], 0);
        if (price + fewestNodes(lows) * (1 + TIE_BREAK) > limit - NOISE) continue;
        const both = half(lows.slice(), direction);
        if (price + fewestNodes(both) * (1 + TIE_BREAK) > limit - NOISE) continue;
        const rest = this.cut(both, coordinatesBelow(coordinates, form, direction));
        if (idle > 0) return [{ form, direction, price, rest }];
        if (price + rest.bound > limit - NOISE) continue;
        const key = this.keyOf(rest);
        if (price < (found.get(key)?.price ?? Infinity)) {
          found.set(key, { form, direction, price, rest });
        }
      }
    }
    return [...found.values()].sort((a, b) => a.price + a.rest.bound - (b.price + b.rest.bound));
  }

  private cut(cofactors: Cofactor[], coordinates: number[]): Cut {
    const gates = this.penalty && this.penalty * fewestGates(coordinates);
    return { cofactors, coordinates, bound: gates + fewestNodes(cofactors) * (1 + TIE_BREAK) };
  }
}

/** Adds a cofactor to a set that is sorted by id, unless it is there or is a constant. */
function insert(set: Cofactor[], cofactor: Cofactor | undefined): void {
  if (!cofactor) return;
  let at = set.length;
  while (at > 0 && set[at - 1].id > cofactor.id) at--;
  if (at > 0 && set[at - 1].id === cofactor.id) return;
  for (let last = set.length; last > at; last--) set[last] = set[last - 1];
  set[at] = cofactor;
}

/** Each cofactor is a node, and beneath the lowest one of rank r or more lie r − 1 others. */
function fewestNodes(cofactors: readonly Cofactor[]): number {
  let bound = 0;
  for (let rank = 1; ; rank++) {
    let count = 0;
    for (const cofactor of cofactors) if (cofactor.rank >= rank) count++;
    if (count === 0) return bound;
    bound = Math.max(bound, count + rank - 1);
  }
}

/**
 * The levels below test a basis of the coordinates' span, and the greedy basis is the lightest. To
 * charge untested levels too loses no optimum, since single inputs can complete any tested rows.
 */
function fewestGates(coordinates: readonly number[]): number {
  const span = [0];
  for (const row of coordinates) span.push(...span.map((sum) => sum ^ row));
  const basis: number[] = [];
  let gates = 0;
  for (let ones = 1; basis.length < coordinates.length; ones++) {
    for (const row of span) {
      if (weight(row) !== ones) continue;
      const reduced = basis.reduce((rest, member) => Math.min(rest, rest ^ member), row);
      if (reduced === 0) continue;
      basis.push(reduced);
      gates += ones - 1;
    }
  }
  return gates;
}

function weight(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function combine(coordinates: readonly number[], form: number): number {
  return coordinates.reduce((sum, row, at) => ((form >> at) & 1 ? sum ^ row : sum), 0);
}

/** The coordinate that a level uses up. */
function pivotOf(form: number): number {
  return 31 - Math.clz32(form);
}

/** The other coordinates, changed so that they stay as they are along the direction. */
function coordinatesBelow(rows: readonly number[], form: number, direction: number): number[] {
  const tested = combine(rows, form);
  const below = rows.map((row, at) => ((direction >> at) & 1 ? row ^ tested : row));
  below.splice(pivotOf(form), 1);
  return below;
}

const kernels: Int32Array[] = [];

/** The points where a form is 0, indexed by their coordinates other than the pivot. */
function kernelOf(form: number, dimension: number): Int32Array {
  const pivot = pivotOf(form);
  kernels[(1 << dimension) | form] ??= Int32Array.from({ length: 1 << (dimension - 1) }, (_, z) => {
    const spread = ((z >> pivot) << (pivot + 1)) | (z & ((1 << pivot) - 1));
    return spread | ((weight(spread & form) & 1) << pivot);
  });
  return kernels[(1 << dimension) | form];
}
