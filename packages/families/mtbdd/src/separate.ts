import type { Budget, Leaf, Table, Variable } from "@dd/kernel";

/** The sides of a test that a row goes to. */
const SIDES: Readonly<Record<string, number>> = { "0": 1, "1": 2, "-": 3 };
/** Rows with `-` go both ways. Past this many copies in all, the choice is given up. */
const MAX_COPIES = 200_000;

/**
 * Picks inputs until they tell apart all rows with different results. The rows lie in blocks that
 * the inputs so far cannot split, and each next input is the one that leaves the least entropy in
 * them: an oblivious decision tree, grown greedily. An input costs rows × inputs steps.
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

  /** Infinity if the column splits no block. A block's rows come in runs of one result. */
  const entropyAfter = (blocks: number[][], column: Uint8Array): number => {
    let entropy = 0;
    let splits = false;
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

  const mixed = (block: number[]): boolean =>
    results[block[0]] !== results[block[block.length - 1]];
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
    const best = others.reduce((a, b) => (entropies[b] < entropies[a] ? b : a));
    others = others.filter((input) => input !== best);
    chosen.push(best);
    blocks = blocks
      .flatMap((block) => [1, 2].map((side) => block.filter((row) => columns[best][row] & side)))
      .filter(mixed);
  }
  return blocks.length > 0 ? [...chosen, ...others] : chosen;
}
