import { robdd } from "@dd/robdd";
import { expect, it } from "vitest";

const bdd = robdd.create(["a", "b", "c", "d", "x[0]", 'odd "name"', "__proto__"]);

it.each([
  ["a | b & c", (a, b, c) => a || (b && c)],
  ["a ^ b & !c | d", (a, b, c, d) => a !== (b && !c) || d],
  ["a -> b -> c", (a, b, c) => !a || !b || c],
  ["a <-> b <-> c", (a, b, c) => (a === b) === c],
  ["a <=> b => c", (a, b, c) => a === (!b || c)],
  ["a ? b : c ? d : !b", (a, b, c, d) => (a ? b : c ? d : !b)],
  ["a ? b ? c : d : 0", (a, b, c, d) => a && (b ? c : d)],
  ["NOT (a AND b) or false # why", (a, b) => !(a && b)],
  ["~~a * (b + 1)", (a) => a],
])("reads %s", (text, expected) => {
  const f = bdd.parse(text);
  for (let row = 0; row < 16; row++) {
    const [a, b, c, d] = [1, 2, 4, 8].map((bit) => (row & bit) > 0);
    expect(f.evaluate({ a, b, c, d })).toBe(expected(a, b, c, d));
  }
});

it("keeps odd names as they are", () => {
  const cube = bdd.parse('x[0] & "odd \\"name\\"" & !__proto__').cube();
  expect(Object.entries(cube)).toEqual([
    ["x[0]", true],
    ['odd "name"', true],
    ["__proto__", false],
  ]);
});

it.each([
  ["", "expected an operand but found the end"],
  ["a b", 'expected an operator but found "b" at column 3'],
  ["a &\n| b", 'line 2: expected an operand but found "|" at column 1'],
  ["(a", '"(" is not closed'],
  ["a)", '")" has no "("'],
  ["a ? b", '"?" has no ":"'],
  ["a : b", '":" has no "?"'],
  ["a & z", 'no input named "z"'],
  [`${"(".repeat(10_001)}a`, "nesting"],
])("refuses a malformed expression (%#)", (text, message) => {
  expect(() => bdd.parse(text)).toThrow(message);
});
