import { createRandom, UsageError, type Variable } from "@dd/kernel";

/** Independent signatures per function. */
export const SIGNATURES = 3;
/** Signatures lie in GF(2³¹), modulo x³¹ + x³ + 1. */
const FIELD_BITS = 31;
const REDUCTION = 0b1001;
const TABLE_SIZE = 8 * 16;

function double(value: number): number {
  return ((value << 1) & 0x7fffffff) ^ (value >> 30 ? REDUCTION : 0);
}

/** The products of `factor` with each of the 16 values of each of the 8 nibbles. */
export function productTable(factor: number): Int32Array {
  const table = new Int32Array(TABLE_SIZE);
  for (let bit = 0, power = factor; bit < FIELD_BITS; bit++, power = double(power)) {
    const start = (bit >> 2) << 4;
    const step = 1 << (bit & 3);
    for (let at = start; at < start + step; at++) table[at + step] = table[at] ^ power;
  }
  return table;
}

/** The product of `value` and the table's factor. */
export function multiply(table: Int32Array, value: number): number {
  let product = 0;
  for (let nibble = 0; nibble < 8; nibble++) {
    product ^= table[(nibble << 4) | ((value >> (nibble << 2)) & 15)];
  }
  return product;
}

/**
 * The random points at which functions are evaluated. A signature is the value there of the
 * function's multilinear polynomial, and so depends on neither order nor shape (Sack 2001).
 */
export class Points {
  private readonly coordinates: Int32Array;
  private readonly tables: (Int32Array[] | undefined)[];
  private readonly bits: number;

  /** Each coordinate has `bits` random bits. */
  constructor(variables: number, seed: number | undefined, bits = FIELD_BITS) {
    if (!(Number.isInteger(bits) && bits >= 1 && bits <= FIELD_BITS)) {
      throw new UsageError(`signatures take from 1 to ${FIELD_BITS} bits, not ${bits}`);
    }
    const random = createRandom(seed);
    const draw = (): number => random.bits() >>> (32 - bits);
    this.coordinates = Int32Array.from({ length: SIGNATURES * variables }, draw);
    this.tables = new Array(variables).fill(undefined);
    this.bits = bits;
  }

  /** One product table per signature, for a variable's coordinates. */
  tablesOf(variable: Variable): Int32Array[] {
    const start = SIGNATURES * variable;
    this.tables[variable] ??= Array.from(
      this.coordinates.subarray(start, start + SIGNATURES),
      productTable,
    );
    return this.tables[variable];
  }

  /** Bounds the chance that any two of so many functions share their signatures: P²·nˢ / 2qˢ. */
  errorBound(functions: number): number {
    return Math.min(1, (functions ** 2 / 2) * (this.tables.length / 2 ** this.bits) ** SIGNATURES);
  }
}
