import type { Diagram, Level, Profile, Reach, Store } from "@dd/kernel";
import { ascend } from "./ascent.ts";
import { descend } from "./descent.ts";
import type { Rider } from "./rider.ts";
import { Sweep } from "./sweep.ts";

/** A tracker's `probe` for the rider's cost. Without a rider, the cost is the size. */
export function probeWith<S extends number | bigint = number>(
  diagram: Diagram,
  store: Store,
  rider?: Rider<S>,
): (level: Level, reach: Reach) => Profile<S> {
  const sweep = new Sweep(diagram, store, rider);
  return (level, reach) => {
    sweep.start(level, reach);
    // The shorter way first: what it finds tightens the limits for the longer one.
    const upFirst = level - reach.top < reach.bottom - level;
    if (upFirst) ascend(store, sweep);
    descend(store, sweep);
    if (!upFirst) ascend(store, sweep);
    return sweep as Profile as Profile<S>;
  };
}
