import { size } from "@dd/cost-size";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";

/** Three pairs, declared in their worst order. */
export function siftPairs() {
  const bdd = robdd.create(["a", "b", "c", "x", "y", "z"]);
  const f = bdd.parse("a & x | b & y | c & z");
  const { before, after } = sift(bdd, { cost: size(), converge: true });
  return { before: before.nodes, after: after.nodes, count: String(f.count()) };
}
