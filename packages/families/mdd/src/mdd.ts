import type { Diagram, Graph, JsonObject, Layout, Level, Traits, Undo, Variable } from "@dd/kernel";
import { groupsOf, type Plan } from "./front.ts";
import { type Goal, sizesByLevel } from "./goal.ts";
import { widen } from "./graph.ts";
import { Groups } from "./groups.ts";
import { bestPlan } from "./partition.ts";

/** What users see of a multi-valued diagram. */
export interface Mdd extends Diagram {
  /** The sizes of the groups of inputs, from the top down. */
  partition(): number[];
  /** In words: each node takes one for its group, and one for each of its edges. */
  memory(): number;
}

/**
 * A heterogeneous MDD (Nagayama and Sasao 2003), held as a binary diagram and a goal. The partition
 * is always the goal's best for the present order, so a search need only search orders.
 */
export class GroupedDiagram implements Mdd {
  readonly family = "mdd";
  readonly inputs: readonly string[];
  readonly traits: Traits;
  readonly binary: Diagram;
  private aim: Goal;
  private surveyed: Groups | undefined;
  private chosen: { plan: Plan; nodes: number; widths: number[] } | undefined;

  constructor(binary: Diagram, goal: Goal) {
    this.binary = binary;
    this.inputs = binary.inputs;
    this.traits = binary.traits;
    this.aim = goal;
  }

  get goal(): Goal {
    return this.aim;
  }

  /** Call it with a new goal, or without one after the binary diagram was changed directly. */
  refresh(goal = this.aim): void {
    this.aim = goal;
    this.surveyed = this.chosen = undefined;
  }

  groups(): Groups {
    this.surveyed ??= new Groups(this.binary, this.aim);
    return this.surveyed;
  }

  private choice(): NonNullable<typeof this.chosen> {
    if (this.chosen) return this.chosen;
    const groups = this.groups();
    const plan = bestPlan(groups);
    const widths = sizesByLevel(groupsOf(plan)).map((size, top) => size && groups.nodes(top, size));
    this.chosen = { plan, widths, nodes: widths.reduce((sum, width) => sum + width, 0) };
    return this.chosen;
  }

  plan(): Plan {
    return this.choice().plan;
  }

  partition(): number[] {
    return groupsOf(this.plan());
  }

  memory(): number {
    return this.plan().words;
  }

  size(): number {
    return this.choice().nodes;
  }

  /** A group's nodes count on its top level. */
  width(level: Level): number {
    return this.choice().widths[level];
  }

  variableAt(level: Level): Variable {
    return this.binary.variableAt(level);
  }

  levelOf(variable: Variable): Level {
    return this.binary.levelOf(variable);
  }

  swap(level: Level): void {
    const valid = level >= 0 && level + 1 < this.inputs.length;
    if (!valid || this.aim.workload.rows) this.surveyed = undefined;
    this.surveyed?.open(level);
    this.binary.swap(level);
    this.surveyed?.close(level);
    this.chosen = undefined;
  }

  snapshot(): Undo {
    const restore = this.binary.snapshot();
    const { aim } = this;
    return () => {
      restore();
      this.refresh(aim);
    };
  }

  layout(): Layout {
    const { order } = this.binary.layout();
    return {
      order,
      partition: this.partition(),
      ...(this.aim.quasiReduced && { quasiReduced: true }),
    };
  }

  graph(): Graph {
    return widen(this.binary.graph(), this.partition(), this.aim.quasiReduced);
  }

  details(): JsonObject {
    return { memory: this.memory(), partition: this.partition() };
  }
}
