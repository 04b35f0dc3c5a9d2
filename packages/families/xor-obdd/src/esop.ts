import { type Budget, type Edge, FALSE, LimitError, TRUE, type Variable } from "@dd/kernel";
import type { XorStore } from "./store/store.ts";
import { postorder } from "./store/traverse.ts";

/** Over all nodes together. More would exhaust the memory. */
const MAX_PRODUCTS = 4_000_000;

/** A product of literals, as a list that shares its tail. The empty product is `undefined`. */
type Product =
  { readonly variable: Variable; readonly value: boolean; readonly rest: Product } | undefined;
type Sum = Set<Product>;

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
  // A function and its complement each get a sum, since neither is short whenever the other is.
  const sums = new Map<Edge, Sum>().set(FALSE, new Set()).set(TRUE, new Set([undefined]));
  const combine = (edge: Edge, low: Edge, high: Edge): Sum => {
    const sides = [sums.get(low) as Sum, sums.get(high) as Sum];
    const sum: Sum = new Set();
    for (const side of [0, 1]) {
      for (const product of sides[side]) {
        const shared = sides[1 - side].has(product);
        if (!store.isXor(edge))
          sum.add(shared ? product : extend(product, store.variable(edge), side === 1));
        else if (!shared) sum.add(product);
      }
    }
    budget.require(1 + sum.size);
    return sum;
  };
  let total = 0;
  for (const edge of postorder(store, [root])) {
    const [low, high] = [store.low(edge), store.high(edge)];
    for (const complement of [0, 1]) {
      const ways = store.isXor(edge)
        ? [combine(edge, low ^ complement, high), combine(edge, low ^ complement ^ 1, high ^ 1)]
        : [combine(edge, low ^ complement, high ^ complement)];
      const [shortest] = ways.sort((a, b) => a.size - b.size);
      sums.set(edge ^ complement, shortest);
      total += shortest.size;
    }
    if (total > MAX_PRODUCTS) {
      throw new LimitError("nodes", "the XOR sum of products has too many terms");
    }
  }
  return Array.from(sums.get(root) as Sum, (product) => {
    const literals: [Variable, boolean][] = [];
    for (let at = product; at; at = at.rest) literals.push([at.variable, at.value]);
    return literals;
  });
}
