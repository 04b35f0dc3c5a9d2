import type { Budget, Variable } from "@dd/kernel";
import { type Cube, commonest, fromCovers, occurrences, pooled, sizeOf } from "./cover.ts";

/**
 * Treats the cubes as paths that a diagram must merge. The next variable comes from the cube that
 * differs least from one whose variables are all placed. It moves above the last ones for as long
 * as it matters on both their sides and they on only one of its own. Quadratic in the cubes (Gu).
 */
export const patternMerge = fromCovers(
  "pattern-merge",
  "The cube most like a finished one first",
  (covers, budget) => {
    const original = pooled(covers);
    const paths = separated(original, budget);
    const order: Variable[] = [];
    const placed = new Set<Variable>();
    let open = paths.map((cube) => ({ cube, distance: cube.length }));
    while (open.length > 0) {
      budget.require(3 * sizeOf(paths));
      const least = open.reduce((best, { distance }) => Math.min(best, distance), Infinity);
      const nearest = open.filter(({ distance }) => distance === least).map(({ cube }) => cube);
      const candidates = [...occurrences(nearest.reverse()).keys()].filter((x) => !placed.has(x));
      const [variable] = commonest(candidates, original);
      let place = order.length;
      const merging = open.length < paths.length;
      while (merging && place > 0 && belongsAbove(paths, variable, order[place - 1])) {
        budget.require(sizeOf(paths));
        place--;
      }
      order.splice(place, 0, variable);
      placed.add(variable);

      const isFinished = ({ cube }: { cube: Cube }) => cube.every((item) => placed.has(item >> 1));
      const finished = open.filter(isFinished).map(({ cube }) => new Set(cube));
      open = open.filter((path) => !isFinished(path));
      for (const path of open) {
        budget.require(finished.length * path.cube.length);
        for (const pattern of finished) {
          const distance = path.cube.filter((literal) => !pattern.has(literal)).length;
          path.distance = Math.min(path.distance, distance);
        }
      }
    }
    return order;
  },
);

/** Makes the cubes disjoint by adding literals to the longer ones. It changes the function. */
function separated(cubes: readonly Cube[], budget: Budget): Cube[] {
  const paths: Cube[] = [];
  for (const cube of cubes.toSorted((a, b) => a.length - b.length)) {
    const literals = new Set(cube);
    budget.require(cube.length + 2 * paths.length);
    for (const shorter of paths) {
      if (shorter.some((literal) => literals.has(literal ^ 1))) continue;
      const own = shorter.find((literal) => !literals.has(literal));
      if (own !== undefined) literals.add(own ^ 1);
    }
    paths.push([...literals]);
  }
  return paths;
}

function belongsAbove(paths: readonly Cube[], x: Variable, y: Variable): boolean {
  const together = paths.filter((cube) =>
    [x, y].every((variable) => cube.some((literal) => literal >> 1 === variable)),
  );
  const sides = (variable: Variable): number =>
    new Set(together.flat().filter((literal) => literal >> 1 === variable)).size;
  return sides(x) === 1 && sides(y) === 2;
}
