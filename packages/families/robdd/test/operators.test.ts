import { size } from "@dd/cost-size";
import { createRandom, linearStep } from "@dd/kernel";
import { sift } from "@dd/reorder";
import { robdd } from "@dd/robdd";
import { checkFamily } from "@dd/testkit";
import fc from "fast-check";
import { describe, expect, it } from "vitest";

const NAMES = ["a", "b", "c", "d", "e"];
const ROWS = [...Array(32).keys()];
const valuesOf = (row) => Object.fromEntries(NAMES.map((name, bit) => [name, (row >> bit) & 1]));
const tableOf = (f) => ROWS.reduce((all, row) => all | (+f.evaluate(valuesOf(row)) << row), 0);
const tabulate = (bit) => ROWS.reduce((all, row) => all | ((bit(row) & 1) << row), 0);

function functionOf(bdd, table) {
  const minterm = (row) =>
    NAMES.map((name, bit) => ((row >> bit) & 1 ? name : `!${name}`)).join("&");
  return bdd.parse(["0", ...ROWS.filter((row) => (table >> row) & 1).map(minterm)].join("|"));
}

const SETUPS = {
  "in the declared order": () => robdd.create(NAMES),
  "in another order": () => robdd.create(NAMES, { layout: { order: [3, 0, 4, 2, 1] } }),
  "under a linear filter": () => {
    const bdd = robdd.create(NAMES);
    for (const level of [0, 2, 1, 3]) linearStep(bdd.store, level);
    return bdd;
  },
  "when every safe point reorders": () => {
    const random = createRandom(3);
    const reorder = (bdd) => {
      if (random.below(40) === 0) sift(bdd, { cost: size() });
      bdd.swap(random.below(4));
    };
    return robdd.create(NAMES, { reorder, reorderAt: 0 });
  },
};

describe.each(Object.entries(SETUPS))("operations %s", (_, create) => {
  const forAll = (check) =>
    fc.assert(
      fc.property(fc.noBias(fc.array(fc.integer(), { minLength: 3, maxLength: 3 })), (tables) => {
        const bdd = create();
        check(
          tables.map((table) => functionOf(bdd, table)),
          tables,
          bdd,
        );
      }),
      { seed: 7, numRuns: 15 },
    );

  it("apply every operator as its truth table says", () =>
    forAll(([f, g, h], [x, y, z]) => {
      const tables = {
        and: x & y,
        or: x | y,
        xor: x ^ y,
        nand: ~(x & y),
        nor: ~(x | y),
        iff: ~(x ^ y),
        implies: ~x | y,
        "implied-by": x | ~y,
        "and-not": x & ~y,
        "not-and": ~x & y,
      };
      for (const [name, table] of Object.entries(tables))
        expect(tableOf(f.apply(name, g))).toBe(table);
      expect(tableOf(f.ite(g, h))).toBe((x & y) | (~x & z));
      expect(f.and(g).not().equals(f.not().or(g.not()))).toBe(true);
    }));

  it("restrict, compose and rename", () =>
    forAll(([f, g, h], [x, y, z]) => {
      expect(tableOf(f.restrict({ b: true, e: 0 }))).toBe(tabulate((row) => x >> ((row | 2) & 15)));
      const composed = (row) => x >> ((row & ~5) | ((y >> row) & 1) | (((z >> row) & 1) << 2));
      expect(tableOf(f.compose({ a: g, c: h }))).toBe(tabulate(composed));
      const exchanged = (row) => x >> ((row & ~3) | ((row & 1) << 1) | ((row >> 1) & 1));
      expect(tableOf(f.rename({ a: "b", b: "a" }))).toBe(tabulate(exchanged));
    }));

  it("quantify", () =>
    forAll(([f, g], [x, y]) => {
      const some = (table) =>
        tabulate((row) => +[0, 2, 8, 10].some((bits) => (table >> ((row & ~10) | bits)) & 1));
      expect(tableOf(f.exists(["d", "b"]))).toBe(some(x));
      expect(tableOf(f.forall(["b", "d"]))).toBe(~some(~x));
      expect(tableOf(f.andExists(g, ["b", "d"]))).toBe(some(x & y));
    }));

  it("count, list and sample the models", () =>
    forAll(([whole], _, bdd) => {
      const f = whole.restrict({ c: 1 });
      const table = tableOf(f);
      const models = ROWS.filter((row) => (table >> row) & 1);
      expect(f.count()).toBe(BigInt(models.length));
      expect(f.count(["a", "b", "d", "e"])).toBe(BigInt(models.length / 2));
      const inside = (cube) => (row) =>
        Object.entries(cube).every(([name, value]) => valuesOf(row)[name] === +value);
      const covered = [...f.cubes()].flatMap((cube) => ROWS.filter(inside(cube)));
      expect(covered.sort((p, q) => p - q)).toEqual(models);
      for (const model of f.sample(5)) expect(f.evaluate(model)).toBe(true);
      const matters = (_name, bit) => table !== tabulate((row) => table >> (row ^ (1 << bit)));
      expect(f.support()).toEqual(bdd.inputs.filter(matters));
    }));
});

describe("the family", () => {
  it("keeps the contracts", () => expect(() => checkFamily(robdd)).not.toThrow());

  it("samples each model about equally often", () => {
    const drawn = robdd.create(["a", "b", "c"]).parse("a | b & c").sample(5000);
    const tally = new Map();
    for (const model of drawn.map(JSON.stringify)) tally.set(model, 1 + (tally.get(model) ?? 0));
    expect(tally.size).toBe(5);
    for (const count of tally.values()) expect(Math.abs(count - 1000)).toBeLessThan(120);
  });

  it("reaches each of the 120 orders of five variables as a fresh build does", () => {
    const orders = (rest) =>
      rest.length
        ? rest.flatMap((first) =>
            orders(rest.filter((name) => name !== first)).map((tail) => [first, ...tail]),
          )
        : [[]];
    const moved = robdd.create(NAMES);
    const f = functionOf(moved, 0x6b21d94e);
    for (const order of orders(NAMES)) {
      moved.setOrder(order);
      const fresh = robdd.create(order);
      functionOf(fresh, 0x6b21d94e);
      expect(NAMES.map((_, level) => moved.width(level))).toEqual(
        NAMES.map((_, level) => fresh.width(level)),
      );
      expect(tableOf(f)).toBe(0x6b21d94e);
    }
  });
});
