import { AND_GATE, type Circuit } from "@dd/kernel";

/** The most gates, and the most signals across a cut, that a spelt-out XOR may take. */
const MAX_GATES = 6;
const MAX_CUT = 4;
/** Truth tables over two signals. */
const [FIRST, SECOND, ALL] = [0b1010, 0b1100, 0b1111];

export function faninsOf(circuit: Circuit, gate: number): Int32Array {
  return circuit.fanins.subarray(circuit.faninStart[gate], circuit.faninStart[gate + 1]);
}

/**
 * Two literals whose XOR a gate computes, if a few gates beneath it spell one, as four NANDs, four
 * NORs or two ANDs and an OR do. The cut is pushed back, latest gate first, until it has two signals.
 */
export function hiddenXor(circuit: Circuit, gate: number): [number, number] | undefined {
  const firstGate = circuit.inputs.length + 1;
  const cut = new Set([firstGate + gate]);
  const inside: number[] = [];
  while (inside.length < MAX_GATES && cut.size <= MAX_CUT) {
    const signal = Math.max(...cut);
    if (signal < firstGate) break;
    const fanins = faninsOf(circuit, signal - firstGate);
    if (fanins.length > MAX_CUT) break;
    cut.delete(signal);
    inside.unshift(signal);
    for (const literal of fanins) cut.add(literal >> 1);
    if (cut.size !== 2 || inside.length === 1) continue;
    const [a, b] = cut;
    const table = truthTable(circuit, inside, a, b);
    if (table === (FIRST ^ SECOND)) return [2 * a, 2 * b];
    if (table === (FIRST ^ SECOND ^ ALL)) return [2 * a + 1, 2 * b];
  }
  return undefined;
}

/** The function of the last of the signals, each of which reads only earlier ones, a and b. */
function truthTable(circuit: Circuit, signals: readonly number[], a: number, b: number): number {
  const tables = new Map<number, number>().set(a, FIRST).set(b, SECOND);
  let table = 0;
  for (const signal of signals) {
    const gate = signal - circuit.inputs.length - 1;
    const conjunction = circuit.gates[gate] === AND_GATE;
    table = conjunction ? ALL : 0;
    for (const literal of faninsOf(circuit, gate)) {
      const value = (tables.get(literal >> 1) ?? 0) ^ (literal & 1 ? ALL : 0);
      table = conjunction ? table & value : table ^ value;
    }
    tables.set(signal, table);
  }
  return table;
}
