import { AND_GATE, type Circuit } from "@dd/kernel";

/** The literals that a signal's gate joins by AND, or nothing if it is no such gate. */
function factorsOf(circuit: Circuit, signal: number): Int32Array | undefined {
  const gate = signal - circuit.inputs.length - 1;
  if (gate < 0 || circuit.gates[gate] !== AND_GATE) return undefined;
  return circuit.fanins.subarray(circuit.faninStart[gate], circuit.faninStart[gate + 1]);
}

/**
 * A literal as an OR of cubes, each a list of input literals, or nothing if it has more than two
 * levels. Given the negation of a CNF, it returns the negated clauses.
 */
export function cubesOf(circuit: Circuit, root: number): number[][] | undefined {
  const isInput = (literal: number): boolean => literal >> 1 <= circuit.inputs.length;
  const cubes: number[][] = [];
  const terms = new Set([root]);
  for (const term of terms) {
    const factors = factorsOf(circuit, term >> 1);
    if (isInput(term)) {
      if (term > 1) cubes.push([term]);
    } else if (!factors) return undefined;
    else if (term & 1) for (const factor of factors) terms.add(factor ^ 1);
    else if (factors.every(isInput)) cubes.push([...factors].filter((literal) => literal > 1));
    else return undefined;
  }
  return cubes;
}

/**
 * Unit propagation on negated clauses: a cube of one literal fixes its input, which kills the cubes
 * with the opposite value and shortens the others. Returns what is left of the cubes. Linear.
 */
export function withoutUnits(cubes: readonly number[][], inputs: number): number[][] {
  const holders = Array.from({ length: 2 * inputs + 2 }, (): number[] => []);
  for (const [index, cube] of cubes.entries()) for (const item of cube) holders[item].push(index);
  const open = cubes.map(({ length }) => length);
  const falsified = new Set(cubes.filter(({ length }) => length === 1).flat());
  const isOpen = (literal: number): boolean => !falsified.has(literal ^ 1);
  for (const literal of falsified) {
    for (const index of holders[literal ^ 1]) {
      const last = --open[index] === 1 ? cubes[index].find(isOpen) : undefined;
      if (last !== undefined) falsified.add(last);
    }
  }
  return cubes
    .filter((cube) => !cube.some((literal) => falsified.has(literal)))
    .map((cube) => cube.filter(isOpen));
}
