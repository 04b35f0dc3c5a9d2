import type { Variable } from "@dd/kernel";
import { Chooser, type Policy } from "./chooser.ts";
import type { Walk } from "./walk.ts";

/**
 * Sifting under pins and groups. Each unit, a group or a free variable, steps over the other units
 * and around the pins. Positions at which a pin would split a group are passed over.
 */
export function siftUnits(walk: Walk, policy: Policy): void {
  const { constraints, diagram } = walk;
  for (const [leader] of constraints.units()) {
    const units = constraints.units();
    const from = units.findIndex((unit) => unit.includes(leader));
    const others = units.toSpliced(from, 1);
    const chooser = new Chooser(walk, policy);
    let favourite: Variable[] = walk.order();
    for (const step of [-1, 1]) {
      for (let to = from + step; to >= 0 && to < units.length && !walk.stopped; to += step) {
        const order = constraints.orderOf(others.toSpliced(to, 0, units[from]));
        walk.spend(4 * walk.levels);
        if (!order) continue;
        if (!walk.arrange(order, 0, walk.maxNodes)) break;
        if (chooser.offer(walk.value(), diagram.size())) favourite = order;
        if (diagram.size() > policy.growth * chooser.start.nodes) break;
      }
    }
    walk.arrange(favourite);
    walk.record();
    if (walk.stopped) return;
  }
}
