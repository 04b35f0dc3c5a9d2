import { type Budget, type Edge, LimitError, type Variable } from "@dd/kernel";
import type { XorStore } from "./store/store.ts";
import { postorder } from "./store/traverse.ts";

/** Over all nodes together. More would exhaust the memory. */
const MAX_PRODUCTS = 4_000_000;

/** A product of literals, as a list that shares its tail. The empty product is `undefined`. */
type Product =
  { readonly variable: Variable; readonly value: boolean; readonly rest: Product } | undefined;

/**
 * Products whose XOR is the function, found by pulling every XOR up to the root. Equal products
 * cancel, and one that both sides of a branch have needs no literal. There may be exponentially many.
 */
export function productsOf(store: XorStore, root: Edge, budget: Budget): [Variable, boolean][][] {
  const longer = new Map<Product, Map<number, Product>>();
  const extend = (rest: Product, variable: Variable, value: boolean): Product => {
    const known = longer.get(rest) ?? new Map<number, Product>();
    const key = 2 * variable + Number(value);
    if (!known.has(key)) longer.set(rest, known.set(key, { variable, value, rest }));
    return known.get(key);
  };
  const sums = new Map<Edge, Set<Product>>();
  const sumOf = (edge: Edge): Set<Product> => {
    const sum = new Set(sums.get(edge & ~1));
    if (edge & 1 && !sum.delete(undefined)) sum.add(undefined);
    return sum;
  };
  let total = 0;
  for (const edge of postorder(store, [root])) {
    const sides = [sumOf(store.low(edge)), sumOf(store.high(edge))];
    const sum = new Set<Product>();
    for (const side of [0, 1]) {
      for (const product of sides[side]) {
        const shared = sides[1 - side].has(product);
        if (!store.isXor(edge))
          sum.add(shared ? product : extend(product, store.variable(edge), side === 1));
        else if (!shared) sum.add(product);
      }
    }
    budget.require(1 + sum.size);
    total += sum.size;
    if (total > Math.min(budget.nodes, MAX_PRODUCTS)) {
      throw new LimitError("nodes", "the XOR sum of products has too many terms");
    }
    sums.set(edge, sum);
  }
  return Array.from(sumOf(root), (product) => {
    const literals: [Variable, boolean][] = [];
    for (let at = product; at; at = at.rest) literals.push([at.variable, at.value]);
    return literals;
  });
}
