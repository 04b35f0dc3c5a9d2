import {
  type Diagram,
  type Level,
  type SearchOptions,
  UsageError,
  type Variable,
} from "@dd/kernel";

const FREE = -1;

/** The user's pins and groups. */
export class Constraints {
  /** Whether there are none. */
  readonly free: boolean;
  private readonly diagram: Diagram;
  /** The level of each pinned variable. */
  private readonly pins = new Map<Variable, Level>();
  private readonly groups: Variable[][];
  /** Per variable, its group's index or `FREE`. */
  private readonly groupOf: Int32Array;

  constructor(diagram: Diagram, options: Pick<SearchOptions, "pinned" | "groups">) {
    const { pinned = [], groups = [] } = options;
    this.diagram = diagram;
    this.free = pinned.length + groups.length === 0;
    const variables = new Map(this.free ? [] : diagram.inputs.map((name, index) => [name, index]));
    const variableOf = (name: string): Variable => {
      const variable = variables.get(name);
      if (variable === undefined) throw new UsageError(`there is no input named "${name}"`);
      return variable;
    };
    for (const pin of pinned.map(variableOf)) this.pins.set(pin, diagram.levelOf(pin));
    this.groups = groups.map((names) => [...new Set(names)].map(variableOf));
    this.groupOf = new Int32Array(diagram.inputs.length).fill(FREE);
    for (const [index, group] of this.groups.entries()) {
      const twice = group.find((variable) => this.groupOf[variable] !== FREE);
      if (twice !== undefined) {
        throw new UsageError(`the input "${diagram.inputs[twice]}" is in two groups`);
      }
      for (const variable of group) this.groupOf[variable] = index;
    }
  }

  /** The levels among which the variable at `level` moves without passing a pin or a group's edge. */
  range(level: Level): [top: Level, bottom: Level] {
    const { diagram, groupOf, pins } = this;
    const last = diagram.inputs.length - 1;
    if (this.free) return [0, last];
    const group = groupOf[diagram.variableAt(level)];
    const open = (at: Level): boolean =>
      groupOf[diagram.variableAt(at)] === group && !pins.has(diagram.variableAt(at));
    let [top, bottom] = [level, level];
    if (!open(level)) return [top, bottom];
    while (top > 0 && open(top - 1)) top--;
    while (bottom < last && open(bottom + 1)) bottom++;
    return [top, bottom];
  }

  /** What may move, top first: single variables, and groups less their pinned members. */
  units(): Variable[][] {
    const { diagram, groupOf } = this;
    const units = new Map<number, Variable[]>();
    for (let level = 0; level < diagram.inputs.length; level++) {
      const variable = diagram.variableAt(level);
      if (this.pins.has(variable)) continue;
      const key = groupOf[variable] === FREE ? ~variable : groupOf[variable];
      if (!units.get(key)?.push(variable)) units.set(key, [variable]);
    }
    return [...units.values()];
  }

  /** The order in which these units fill the levels between the pins, if it splits no group. */
  orderOf(units: readonly (readonly Variable[])[]): Variable[] | undefined {
    const order = this.fill(units);
    return this.splitGroups(order) === 0 ? order : undefined;
  }

  /** An order near the present one that keeps all constraints, or nothing if there are no groups. */
  gathered(): Variable[] {
    if (this.groups.length === 0) return [];
    let units = this.units();
    for (let split = this.splitGroups(this.fill(units)); split > 0; ) {
      const mended = this.mend(units, split);
      if (!mended) throw new UsageError("found no order that keeps both the pins and the groups");
      units = mended;
      split = this.splitGroups(this.fill(units));
    }
    return this.fill(units);
  }

  /** Moves one group to where fewer than `split` groups are split. */
  private mend(units: Variable[][], split: number): Variable[][] | undefined {
    for (const [from, unit] of units.entries()) {
      if (this.groupOf[unit[0]] === FREE) continue;
      for (let to = 0; to < units.length; to++) {
        const moved = units.toSpliced(from, 1).toSpliced(to, 0, unit);
        if (this.splitGroups(this.fill(moved)) < split) return moved;
      }
    }
    return undefined;
  }

  private fill(units: readonly (readonly Variable[])[]): Variable[] {
    const pinAt = new Map([...this.pins].map(([variable, level]) => [level, variable]));
    const moving = units.flat().reverse();
    return this.diagram.inputs.map((_, level) => pinAt.get(level) ?? (moving.pop() as Variable));
  }

  private splitGroups(order: readonly Variable[]): number {
    const runs = this.groups.map(() => 0);
    for (const [level, variable] of order.entries()) {
      const group = this.groupOf[variable];
      if (group !== FREE && (level === 0 || this.groupOf[order[level - 1]] !== group))
        runs[group]++;
    }
    return runs.filter((count) => count > 1).length;
  }
}
