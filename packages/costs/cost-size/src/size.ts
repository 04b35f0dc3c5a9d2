import type { Cost, Diagram, Level, Plugin, Profile, Reach, Store, Tracker } from "@dd/kernel";
import { ascend } from "./ascent.ts";
import { Bound } from "./bound.ts";
import { descend } from "./descent.ts";
import { Sweep } from "./sweep.ts";

/** The number of inner nodes. */
export function size(): Cost<number> {
  return {
    name: "size",
    measure: (diagram) => diagram.size(),
    track(diagram) {
      const store = diagram.asStore?.();
      return store && trackStore(diagram, store);
    },
    share: () => ({ perNode: () => 1 }),
  };
}

function trackStore(diagram: Diagram, store: Store): Tracker<number> {
  const sweep = new Sweep(diagram, store);
  return {
    value: () => diagram.size(),
    bound: (level, direction) =>
      new Bound(diagram, store, level, direction).least(diagram.size(), diagram.width(level)),
    probe(level: Level, reach: Reach): Profile<number> {
      sweep.start(level, reach);
      // The shorter way first: what it finds tightens the limits for the longer one.
      const upFirst = level - reach.top < reach.bottom - level;
      if (upFirst) ascend(store, sweep);
      descend(store, sweep);
      if (!upFirst) ascend(store, sweep);
      return sweep;
    },
  };
}

export const plugin: Plugin = {
  name: "@dd/cost-size",
  costs: [{ ...size(), summary: "Inner nodes of the shared diagram" }],
};
