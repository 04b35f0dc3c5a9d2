import { createRandom, type Edge, FALSE, StoreDiagram, TRUE } from "@dd/kernel";
import { probeWith } from "./probe.ts";

/** On a smaller diagram the search itself begins gently enough. */
const LARGE = 50_000;
const LEVELS = 12;
const WIDTH = 24;

let rehearsed = false;

/** Random nodes, of no meaning. */
class Dummy extends StoreDiagram {
  readonly family = "dummy";
  readonly traits = { canonical: true, pathsAreEvaluations: true };

  constructor() {
    super(Array.from({ length: LEVELS }, (_, variable) => `x${variable}`));
    const random = createRandom();
    const edges: Edge[] = [FALSE, TRUE];
    const child = (): Edge => edges[Math.floor(edges.length * random.fraction() ** 0.4)];
    for (let variable = LEVELS - 1; variable >= 0; variable--) {
      const made = Array.from({ length: WIDTH }, () => this.store.node(variable, child(), child()));
      edges.push(...made);
    }
    for (const root of edges.slice(-WIDTH)) this.store.roots.hold(root);
  }
}

/**
 * Runs the probe and the swap on a tiny diagram, once, before the first large one. V8 compiles a
 * long loop while it runs, and throws the code away at each branch that it has not yet seen taken.
 * After a rehearsal it has seen them all, which saves a first search about 0.15 s of compiling.
 */
export function rehearse(nodes: number): void {
  if (rehearsed || nodes < LARGE) return;
  rehearsed = true;
  const dummy = new Dummy();
  const probe = probeWith(dummy, dummy.store);
  const reach = { top: 0, bottom: LEVELS - 1, maxNodes: Infinity, growth: Infinity, slack: LARGE };
  for (let level = 1; level < LEVELS; level++) {
    probe(level, reach);
    probe(level - 1, reach);
    for (let above = level - 1; above >= 0; above--) dummy.swap(above);
  }
}
