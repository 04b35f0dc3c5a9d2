import { majority } from "@dd/circuit";
import type { Family } from "@dd/kernel";
import type { Catalogue } from "./catalogue.ts";
import { plainCost } from "./declarations.ts";

export type Combination = {
  readonly family: string;
  readonly cost: string;
  /** The methods that work with the two. */
  readonly methods: readonly string[];
  /** Why the cost means nothing on this family, if so. */
  readonly refused?: string;
};

/** The names of the costs that a family could be asked for: the general ones, then its own. */
export function costNames(catalogue: Catalogue, family: Family): string[] {
  return [...new Set([...catalogue.costs, ...(family.costs ?? [])].map(({ name }) => name))];
}

/**
 * What combines with what, found by showing each cost and method a small diagram of each family.
 * Costs that exist only through their options are left out, since they go where their parts go.
 */
export function combinations(catalogue: Catalogue): Combination[] {
  const specification = majority(3);
  return catalogue.families.flatMap((family) => {
    const diagram = family.build(specification);
    return costNames(catalogue, family).flatMap((name): Combination[] => {
      const cost = plainCost(catalogue, name, { family, specification });
      if (!cost) return [];
      const pair = { family: family.name, cost: name };
      const refused = cost.refuses?.(diagram);
      if (refused) return [{ ...pair, methods: [], refused }];
      const offered = [...catalogue.methods, ...(family.methods ?? []), ...(cost.methods ?? [])];
      const works = (method: string): boolean =>
        !catalogue.method(method, { family, cost }).method.refuses?.(diagram, cost);
      return [{ ...pair, methods: [...new Set(offered.map((part) => part.name))].filter(works) }];
    });
  });
}
