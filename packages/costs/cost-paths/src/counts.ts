/**
 * A number of paths. It is a double while the total stays below 2⁵³, and a bigint beyond. The same
 * operators serve both, so the code is written once, and typed as if for doubles.
 */
export type Count = number;

export type Counts = { [index: number]: Count; readonly length: number };

/** One of the two representations. */
export interface Arithmetic {
  readonly zero: Count;
  readonly one: Count;
  /** Whether a total, and so every count that went into it, is free of rounding. */
  isExact(total: Count): boolean;
  /** The array itself if it has room for `length` entries, and else a copy padded with zeros. */
  withRoom(counts: Counts, length: number): Counts;
  readonly none: Counts;
}

export const DOUBLES: Arithmetic = {
  zero: 0,
  one: 1,
  isExact: (total) => total <= Number.MAX_SAFE_INTEGER,
  withRoom(counts, length) {
    if (length <= counts.length) return counts;
    const longer = new Float64Array(Math.max(length, 2 * counts.length));
    longer.set(counts);
    return longer;
  },
  none: new Float64Array(0),
};

export const BIGINTS: Arithmetic = {
  zero: 0n as unknown as Count,
  one: 1n as unknown as Count,
  isExact: () => true,
  withRoom(counts, length) {
    if (length <= counts.length) return counts;
    const longer = { length: Math.max(length, 2 * counts.length) };
    return Array.from(longer, (_, index) => counts[index] ?? BIGINTS.zero);
  },
  none: [],
};

/** A number where that is exact, and else the bigint. */
export function narrow(count: Count | bigint): number | bigint {
  return count <= Number.MAX_SAFE_INTEGER ? Number(count) : count;
}
