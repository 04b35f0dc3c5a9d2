import type { Budget, StartOrder, Variable } from "@dd/kernel";
import { type Cube, commonest, erased, fromCovers, occurrences, pooled, sizeOf } from "./cover.ts";

/*
 * Dynamic shortest cube first (Gu): a variable of a shortest cube comes next and is erased from all
 * cubes, so a cube that has been begun is soon finished. One pass over the cover per variable.
 */

type TieRule = (cubes: readonly Cube[]) => Variable;

/** The cubes by length, shortest first. */
function byLength(cubes: readonly Cube[]): Cube[][] {
  const lists: Cube[][] = [];
  for (const cube of cubes) {
    lists[cube.length] ??= [];
    lists[cube.length].push(cube);
  }
  return lists.filter(Boolean);
}

const commonestOverall: TieRule = (cubes) =>
  commonest([...occurrences(byLength(cubes)[0]).keys()], cubes)[0];

const commonestInShortest: TieRule = (cubes) => {
  const lists = byLength(cubes);
  let candidates = [...occurrences(lists[0]).keys()];
  for (const list of lists) if (candidates.length > 1) candidates = commonest(candidates, list);
  return candidates[0];
};

function shortestFirst(cover: readonly Cube[], pick: TieRule, budget: Budget): Variable[] {
  const order: Variable[] = [];
  for (let cubes = cover; cubes.length > 0; cubes = erased(cubes, order[order.length - 1])) {
    budget.require(4 * sizeOf(cubes));
    order.push(pick(cubes));
  }
  return order;
}

/** The one cover heuristic that `auto` tries unasked. */
export const dscf: StartOrder = {
  ...fromCovers(
    "dscf",
    "Shortest cube first, with ties to the commonest variable",
    (covers, budget) => shortestFirst(pooled(covers), commonestOverall, budget),
  ),
  onRequest: false,
};

export const dscfShortest = fromCovers(
  "dscf-shortest",
  "Shortest cube first, with ties to the commonest variable in the shortest cubes",
  (covers, budget) => shortestFirst(pooled(covers), commonestInShortest, budget),
);

/** The two outputs with the most literals stand for those with the largest diagrams. */
export const dominantOutput = fromCovers(
  "dominant-output",
  "Shortest cube first, on the two largest outputs before the others",
  (covers, budget) => {
    const sizes = new Map(covers.map((cover) => [cover, sizeOf(cover)]));
    const largest = [...sizes].sort((a, b) => b[1] - a[1]).map(([cover]) => cover);
    const parts = [largest.slice(0, 2), covers];
    return parts.flatMap((part) => shortestFirst(pooled(part), commonestOverall, budget));
  },
);

/**
 * After a variable of one polarity come those that only one of its cofactors depends on, which are
 * its siblings in a read-once formula. Quadratic in the cubes, for absorption.
 */
export const dscfRevised = fromCovers(
  "dscf-revised",
  "Shortest cube first, keeping the factors of a formula together",
  (covers, budget) => {
    let cubes = pooled(covers);
    let waiting = [...occurrences(cubes).keys()];
    const order: Variable[] = [];
    for (let afterUnate = false; cubes.length > 0; ) {
      budget.require(4 * sizeOf(cubes));
      const variable: Variable = afterUnate ? waiting[0] : commonestOverall(cubes);
      const literals = new Set(cubes.flat().filter((literal) => literal >> 1 === variable));
      order.push(variable);
      waiting = waiting.filter((other) => other !== variable);
      afterUnate = literals.size < 2;
      if (literals.size === 1) {
        const siblings = inOneCofactor(cubes, [...literals][0], budget);
        waiting.sort((a, b) => Number(siblings.has(b)) - Number(siblings.has(a)));
      }
      cubes = erased(cubes, variable);
    }
    return order;
  },
);

/** The variables that matter for one value of a unate literal and not for the other. */
function inOneCofactor(cubes: readonly Cube[], literal: number, budget: Budget): Set<Variable> {
  const without = cubes.filter((cube) => !cube.includes(literal));
  const shortened = cubes
    .filter((cube) => cube.includes(literal))
    .map((cube) => cube.filter((other) => other !== literal));
  const [whenFalse, whenTrue] = [without, [...shortened, ...without]].map((cover) =>
    occurrences(absorbed(cover, budget)),
  );
  const all = [...whenFalse.keys(), ...whenTrue.keys()];
  return new Set(all.filter((variable) => whenFalse.has(variable) !== whenTrue.has(variable)));
}

/** The cubes that no other contains. */
function absorbed(cubes: readonly Cube[], budget: Budget): Cube[] {
  const kept: Cube[] = [];
  for (const cube of byLength(cubes).flat()) {
    const literals = new Set(cube);
    budget.require(cube.length + kept.length);
    if (!kept.some((other) => other.every((literal) => literals.has(literal)))) kept.push(cube);
  }
  return kept;
}
