import type { Budget, Leaf, Table, Variable } from "@dd/kernel";

/** The sides of a test that a row goes to. */
const SIDES: Readonly<Record<string, number>> = { "0": 1, "1": 2, "-": 3 };
/** The sides of an XOR, at four times those of one operand plus those of the other. */
const XOR_SIDES = [0, 0, 0, 0, 0, 1, 2, 3, 0, 2, 1, 3, 0, 3, 3, 3];
/** Rows with `-` go both ways. Past this many copies in all, the choice is given up. */
const MAX_COPIES = 200_000;
/** Where no input removes this part of the entropy, pairs are tried, for so many steps in all. */
const WEAK_GAIN = 0.02;
const PAIR_STEPS = 2e7;

/**
 * Picks inputs until they tell apart all rows with different results. The rows lie in blocks that
 * the inputs so far cannot split, and each next input is the one that leaves the least entropy in
 * them: an oblivious decision tree, grown greedily. An input costs rows × inputs steps. Two
 * inputs that tell nothing alone but much through their XOR are found by a look at the pairs.
 */
export function separatingInputs(table: Table, budget: Budget): Variable[] {
  const numbers = new Map<Leaf, number>();
  for (const { result } of table.rows) numbers.set(result, numbers.get(result) ?? numbers.size);
  const numberOf = (result: Leaf): number => numbers.get(result) as number;
  const rows = table.rows.toSorted((a, b) => numberOf(a.result) - numberOf(b.result));
  const results = Int32Array.from(rows, (row) => numberOf(row.result));
  const columns = table.inputs.map((_, input) => {
    const column = new Uint8Array(rows.length);
    for (let row = 0; row < rows.length; row++) column[row] = SIDES[rows[row].conditions[input]];
    return column;
  });
  const nLogN = Float64Array.from({ length: rows.length + 1 }, (_, n) => n && n * Math.log2(n));

  const oneSided: Uint8Array = new Uint8Array(rows.length).fill(1);

  /**
   * The entropy as it is without a column, and Infinity with one that splits no block.
   * A block's rows come in runs of one result.
   */
  const entropyAfter = (blocks: number[][], column = oneSided): number => {
    let entropy = 0;
    let splits = column === oneSided;
    for (const block of blocks) {
      let lows = 0;
      let highs = 0;
      for (let at = 0; at < block.length; ) {
        let low = 0;
        let high = 0;
        for (
          const result = results[block[at]];
          at < block.length && results[block[at]] === result;
          at++
        ) {
          low += column[block[at]] & 1;
          high += column[block[at]] >> 1;
        }
        entropy -= nLogN[low] + nLogN[high];
        lows += low;
        highs += high;
      }
      entropy += nLogN[lows] + nLogN[highs];
      splits ||= lows < block.length && highs < block.length;
    }
    return splits ? entropy : Infinity;
  };

  /** One of the two inputs whose XOR leaves the least entropy, if that is less than `bar`. */
  const halfOfPair = (
    blocks: number[][],
    inputs: Variable[],
    bar: number,
  ): Variable | undefined => {
    const members = blocks.flat();
    const sums = new Uint8Array(rows.length);
    let found: Variable | undefined;
    let least = bar;
    inputs.forEach((first, at) => {
      budget.require((members.length * at) >> 3);
      for (const second of inputs.slice(0, at)) {
        const [a, b] = [columns[first], columns[second]];
        for (const row of members) sums[row] = XOR_SIDES[4 * a[row] + b[row]];
        const entropy = entropyAfter(blocks, sums);
        if (entropy < least) [found, least] = [first, entropy];
      }
    });
    return found;
  };

  const mixed = (block: number[]): boolean =>
    results[block[0]] !== results[block[block.length - 1]];
  let pairSteps = PAIR_STEPS;
  const chosen: Variable[] = [];
  let others = [...table.inputs.keys()];
  let blocks = [[...rows.keys()]].filter(mixed);
  while (blocks.length > 0 && others.length > 0) {
    const copies = blocks.reduce((sum, block) => sum + block.length, 0);
    if (copies > Math.max(MAX_COPIES, 2 * rows.length)) break;
    const entropies = new Float64Array(columns.length);
    for (const input of others) {
      budget.require(copies >> 3);
      entropies[input] = entropyAfter(blocks, columns[input]);
    }
    others = others.filter((input) => entropies[input] < Infinity);
    if (others.length === 0) break;
    let best = others.reduce((a, b) => (entropies[b] < entropies[a] ? b : a));
    const entropy = entropyAfter(blocks);
    const gain = entropy - entropies[best];
    const steps = (copies * others.length ** 2) / 2;
    // Even a useless input gains about a bit a block, by chance.
    if (gain < WEAK_GAIN * entropy + 2 * blocks.length && steps <= pairSteps) {
      pairSteps -= steps;
      best = halfOfPair(blocks, others, entropy - 2 * Math.abs(gain)) ?? best;
    }
    others = others.filter((input) => input !== best);
    chosen.push(best);
    blocks = blocks
      .flatMap((block) => [1, 2].map((side) => block.filter((row) => columns[best][row] & side)))
      .filter(mixed);
  }
  return blocks.length > 0 ? [...chosen, ...others] : chosen;
}
