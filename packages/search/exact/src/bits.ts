/** A set of variables is a run of 32-bit words in some `Int32Array`, beginning at `at`. */
export function wordsFor(variables: number): number {
  return (variables + 31) >> 5 || 1;
}

export function has(sets: Int32Array, at: number, variable: number): boolean {
  return ((sets[at + (variable >> 5)] >> variable) & 1) === 1;
}

export function toggle(sets: Int32Array, at: number, variable: number): void {
  sets[at + (variable >> 5)] ^= 1 << variable;
}

/** The variable of the lowest bit that is set in a set's `word`-th word. */
export function lowest(bits: number, word: number): number {
  return (word << 5) + 31 - Math.clz32(bits & -bits);
}

export function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The kernel's `withRoom`, for fractions. */
export function withRoomForFloats(array: Float64Array, length: number): Float64Array {
  if (length <= array.length) return array;
  const longer = new Float64Array(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}
