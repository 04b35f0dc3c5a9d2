import type { Level } from "@dd/kernel";
import { Chooser, type Policy } from "./chooser.ts";
import type { Walk } from "./walk.ts";

/** While a neighbour is inside the block, the diagram may exceed the growth limit this many times. */
const PASSING = 3;

/**
 * Moves the variables on `length` levels from `top` on, as one block, to the position that the
 * policy picks (Meinel and Slobodová 1997). The block steps by letting its neighbour pass through.
 */
export function sweepBlock(walk: Walk, top: Level, length: number, policy: Policy): void {
  const { diagram } = walk;
  const [first, last] = walk.constraints.range(top);
  if (top + length - 1 > last) return;
  const chooser = new Chooser(walk, policy);
  if (policy.temperature > 0) walk.venture();
  let at = top;
  let favourite = top;
  let least = chooser.start.nodes;
  const advance = (step: number, maxNodes = Infinity): boolean => {
    const [from, to] = step > 0 ? [at + length, at] : [at - 1, at + length - 1];
    const moved = walk.shift(from, to, maxNodes);
    if (moved) at += step;
    return moved;
  };
  const goTo = (target: Level): void => {
    while (at !== target) advance(Math.sign(target - at));
  };
  for (const step of top - first < last - top - length ? [-1, 1] : [1, -1]) {
    goTo(top);
    while ((step < 0 ? at > first : at + length <= last) && !walk.stopped) {
      if (!advance(step, Math.min(walk.maxNodes, PASSING * policy.growth * least))) break;
      const nodes = diagram.size();
      if (chooser.offer(walk.value(), nodes)) favourite = at;
      least = Math.min(least, nodes);
      if (nodes > policy.growth * least) break;
    }
  }
  goTo(favourite);
  walk.record();
}
