import { type Diagram, isShannon, type Store } from "@dd/kernel";

/** Path costs mean something only where an evaluation follows one path. */
export function refuses({ traits }: Diagram): string | undefined {
  return traits.pathsAreEvaluations ? undefined : "an evaluation there is not a single path";
}

/** The diagram's store, if its paths are those of the graph. */
export function branchingStore(diagram: Diagram): Store | undefined {
  const store = diagram.asStore?.();
  return store?.tiers.every(({ type }) => isShannon(type)) ? store : undefined;
}
