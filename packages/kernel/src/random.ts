/** A seeded stream of pseudo-random numbers, the same on every platform. */
export interface Random {
  /** 32 random bits, as a signed integer. */
  bits(): number;
  /** Uniform in [0, 1). */
  fraction(): number;
  /** A uniform integer in [0, bound). */
  below(bound: number): number;
  /** Shuffles in place, and returns its argument. */
  shuffle<T>(items: T[]): T[];
}

/** A Weyl sequence through an integer mixer. Not for cryptography. */
export function createRandom(seed = 1): Random {
  let state = Math.imul(seed | 0, 0x2c1b3c6d) ^ ((seed / 2 ** 32) | 0);
  const bits = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return mixed ^ (mixed >>> 15);
  };
  const fraction = (): number => (bits() >>> 0) / 2 ** 32;
  const below = (bound: number): number => Math.floor(fraction() * bound);
  const shuffle = <T>(items: T[]): T[] => {
    for (let last = items.length - 1; last > 0; last--) {
      const other = below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  };
  return { bits, fraction, below, shuffle };
}
