/** A function of a few variables that is not constant. Points and directions are bit vectors. */
export interface Cofactor {
  readonly id: number;
  /** The value at each point. In a Boolean store the value at 0 is 0. */
  readonly values: Int32Array;
  /** Per direction v, 1 if f(z ⊕ v) differs from f(z) anywhere. */
  readonly varies: Uint8Array;
  /** The fewest XORs of variables that decide it. */
  readonly rank: number;
}

/** Keeps one `Cofactor` per truth table, so that sets of them compare by their ids. */
export class Cofactors {
  size = 0;
  private nextId = 0;
  private readonly tables: Map<number | string, Cofactor>[] = [];
  private readonly boolean: boolean;
  private readonly values = new Int32Array(256);

  /** Boolean functions share a node with their complements. Others have a leaf's edge as value. */
  constructor(boolean: boolean) {
    this.boolean = boolean;
  }

  /** The function z ↦ source[points[z] ⊕ offset] of `dimension` variables, unless it is constant. */
  gather(
    source: Int32Array,
    points: Int32Array,
    offset: number,
    dimension: number,
  ): Cofactor | undefined {
    const { values } = this;
    const length = 1 << dimension;
    const first = source[offset];
    const complement = this.boolean ? first : 0;
    let differences = 0;
    for (let point = 0; point < length; point++) {
      const value = source[points[point] ^ offset];
      differences |= value ^ first;
      values[point] = value ^ complement;
    }
    if (differences === 0) return undefined;
    const key = this.boolean ? pack(values, length) : values.subarray(0, length).join();
    this.tables[dimension] ??= new Map();
    let cofactor = this.tables[dimension].get(key);
    if (!cofactor) {
      cofactor = describe(this.nextId++, values.slice(0, length));
      this.tables[dimension].set(key, cofactor);
      this.size++;
    }
    return cofactor;
  }

  /** Frees the memory. Ids are never used again, so what is known about older ones stays true. */
  forget(): void {
    this.tables.length = 0;
    this.size = 0;
  }
}

function pack(bits: Int32Array, length: number): number | string {
  let key = "";
  for (let start = 0; ; start += 32) {
    let word = 0;
    for (let at = Math.min(length, start + 32) - 1; at >= start; at--)
      word = (word << 1) | bits[at];
    if (length <= 32) return word;
    key += String.fromCharCode(word & 0xffff, word >>> 16);
    if (start + 32 === length) return key;
  }
}

function describe(id: number, values: Int32Array): Cofactor {
  const { length } = values;
  const varies = new Uint8Array(length);
  let invariants = 0;
  for (let direction = 0; direction < length; direction++) {
    let point = 0;
    while (point < length && values[point] === values[point ^ direction]) point++;
    if (point < length) varies[direction] = 1;
    else invariants++;
  }
  return { id, values, varies, rank: Math.clz32(invariants) - Math.clz32(length) };
}
