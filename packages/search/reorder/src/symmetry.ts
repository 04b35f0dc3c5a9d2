import { isShannon, type Level, offsetOf, REFERENCES, type Store } from "@dd/kernel";
import type { Walk } from "./walk.ts";

/**
 * Whether the variables of `level` and `level + 1` belong together. With no tolerance they must be
 * symmetric, plainly or with one negated (Panda, Somenzi and Plessier 1994). With one, each node may
 * have either kind of symmetry, and that share of the nodes and edges may break the rule (Panda and
 * Somenzi 1995). Where the nodes cannot be read, the test is that a swap changes nothing.
 */
export function areSymmetric(walk: Walk, level: Level, tolerance: number): boolean {
  const { diagram } = walk;
  const [x, y] = [diagram.variableAt(level), diagram.variableAt(level + 1)];
  if (diagram.interacts?.(x, y) === false) return false;
  const store = diagram.asStore?.();
  walk.spend(diagram.width(level) + diagram.width(level + 1));
  if (store && isShannon(store.tiers[x].type) && isShannon(store.tiers[y].type)) {
    return cofactorsAgree(store, level, tolerance);
  }
  const widths = (): string => `${diagram.width(level)} ${diagram.width(level + 1)}`;
  const before = widths();
  walk.swap(level);
  const same = widths() === before;
  walk.swap(level);
  return same;
}

function cofactorsAgree(store: Store, level: Level, tolerance: number): boolean {
  const upper = store.tiers[store.variableAt[level]];
  const lower = store.tiers[store.variableAt[level + 1]];
  let [plain, negated, either, edgesDown, references] = [0, 0, 0, 0, 0];
  for (const edge of upper.list.subarray(0, upper.width)) {
    const children = [store.low(edge, level), store.high(edge, level)];
    const [f00, f10] = children.map((child) => store.low(child, level + 1));
    const [f01, f11] = children.map((child) => store.high(child, level + 1));
    if (f01 === f10) plain++;
    if (f00 === f11) negated++;
    if (f01 === f10 || f00 === f11) either++;
    edgesDown += children.filter((child) => store.level(child) === level + 1).length;
  }
  for (const edge of lower.list.subarray(0, lower.width)) {
    references += store.nodes[offsetOf(edge) + REFERENCES];
  }
  const agreeing = tolerance > 0 ? either : Math.max(plain, negated);
  const enough = 1 - tolerance;
  return edgesDown > 0 && agreeing >= enough * upper.width && edgesDown >= enough * references;
}
