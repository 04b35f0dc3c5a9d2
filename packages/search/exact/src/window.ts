import {
  type Diagram,
  type Level,
  type SearchOptions,
  UsageError,
  type Variable,
} from "@dd/kernel";
import { has, toggle, wordsFor } from "./bits.ts";

/** Fitting groups between pins is a packing problem, so the search for a fit has an end. */
const MAX_DEAD_ENDS = 100_000;

/**
 * The window of levels whose order is open, and the pins and groups that hold within it. Its
 * variables are numbered from 0 in their present order, so a pinned one belongs at its own number.
 */
export class Window {
  readonly top: Level;
  readonly variables: readonly Variable[];
  readonly pinned: readonly boolean[];
  /** Whether every order of the window is allowed. */
  readonly free: boolean;
  private readonly groups: readonly (readonly number[])[];
  /** Equal for variables that the pins and groups treat alike. */
  private readonly roles: string[];

  constructor(diagram: Diagram, { pinned = [], groups = [] }: Omit<SearchOptions, "cost">) {
    const named = pinned.length + groups.length > 0 ? diagram.inputs : [];
    const variableOf = new Map(named.map((name, variable) => [name, variable]));
    const levelOf = (name: string): Level => {
      const variable = variableOf.get(name);
      if (variable === undefined) throw new UsageError(`there is no input named "${name}"`);
      return diagram.levelOf(variable);
    };
    const fixed = new Uint8Array(diagram.inputs.length);
    for (const name of pinned) fixed[levelOf(name)] = 1;
    let [top, bottom] = [Math.max(0, fixed.indexOf(0)), fixed.lastIndexOf(0)];
    const open = groups
      .map((group) => [...new Set(group.map(levelOf))].sort((a, b) => a - b))
      .filter((levels) => levels.length > 1)
      .filter((levels) => !adjacent(levels) || levels.some((level) => !fixed[level]));
    for (const levels of open) {
      [top, bottom] = [Math.min(top, levels[0]), Math.max(bottom, levels[levels.length - 1])];
    }

    this.top = top;
    this.pinned = Array.from(fixed.subarray(top, bottom + 1), Boolean);
    this.variables = this.pinned.map((_, number) => diagram.variableAt(top + number));
    this.groups = open.map((levels) => levels.map((level) => level - top));
    this.free = open.length === 0 && !this.pinned.includes(true);
    this.roles = this.pinned.map((isPinned, number) => (isPinned ? `pin ${number}` : ""));
    for (const [index, group] of this.groups.entries()) {
      for (const member of group) this.roles[member] += `,${index}`;
    }
  }

  alike(x: number, y: number): boolean {
    return this.roles[x] === this.roles[y];
  }

  /** Whether an order, given as each variable's place, keeps the groups together. */
  holds(placeOf: (number: number) => number): boolean {
    return this.groups.every((group) => adjacent(group.map(placeOf).sort((a, b) => a - b)));
  }

  /** The variables that may take `place`, next to the set that fills the window from one end. */
  choices(placed: Int32Array, at: number, place: number): number[] {
    const isOpen = (number: number): boolean => !has(placed, at, number);
    const begun = this.groups.filter((group) => group.some(isOpen) && !group.every(isOpen));
    const candidates = this.pinned[place] ? [place] : (begun[0] ?? [...this.pinned.keys()]);
    return candidates.filter(
      (number) =>
        isOpen(number) &&
        this.pinned[number] === this.pinned[place] &&
        begun.every((group) => group.includes(number)),
    );
  }

  /** An allowed order near the present one, by backtracking. Throws if it finds none. */
  firstOrder(): Variable[] {
    const size = this.variables.length;
    const placed = new Int32Array(wordsFor(size));
    const deadEnds = new Set<string>();
    const order: number[] = [];
    const tried: Set<string>[] = [];
    while (order.length < size) {
      const place = order.length;
      tried[place] ??= new Set();
      const choices = deadEnds.has(placed.join()) ? [] : this.choices(placed, 0, place);
      const next = choices.find((number) => !tried[place].has(this.roles[number]));
      if (next !== undefined) {
        tried[place].add(this.roles[next]);
        order.push(next);
        toggle(placed, 0, next);
      } else if (place > 0 && deadEnds.add(placed.join()).size < MAX_DEAD_ENDS) {
        tried.pop();
        toggle(placed, 0, order.pop() as number);
      } else {
        throw new UsageError("no order was found that keeps every pin and every group together");
      }
    }
    return order.map((number) => this.variables[number]);
  }
}

function adjacent(sorted: readonly number[]): boolean {
  return sorted[sorted.length - 1] - sorted[0] === sorted.length - 1;
}
