import { AND_GATE, type Circuit, createRandom } from "@dd/kernel";

/**
 * A circuit as BLIF, gate for gate, with its latches cut and every net renamed. With a seed, the
 * inputs are declared in a random order and named by their new places, so neither tells the old one.
 */
export function blifOf(circuit: Circuit, seed?: number): string {
  const { inputs, gates, fanins, faninStart, roots } = circuit;
  const places = inputs.map((_, input) => input);
  if (seed !== undefined) createRandom(seed).shuffle(places);
  const netOf = (literal: number): string => {
    const signal = literal >> 1;
    return signal >= 1 && signal <= inputs.length ? `i${places[signal - 1]}` : `n${signal}`;
  };
  const bitOf = (literal: number, value: number): number => value ^ (literal & 1);
  const lines = [
    ".model circuit",
    ...inputs.map((_, place) => `.inputs i${place}`),
    ...circuit.outputs.map((_, output) => `.outputs o${output}`),
  ];
  if (roots.some((root) => root < 2) || fanins.some((fanin) => fanin < 2)) lines.push(".names n0");

  gates.forEach((kind, gate) => {
    const net = netOf(2 * (1 + inputs.length + gate));
    const literals = [...fanins.subarray(faninStart[gate], faninStart[gate + 1])];
    if (kind === AND_GATE || literals.length === 1) {
      const cube = literals.map((literal) => bitOf(literal, 1)).join("");
      lines.push(`.names ${literals.map(netOf).join(" ")} ${net}`, `${cube} 1`);
      return;
    }
    // A wide parity becomes a chain, since its cover is exponential.
    let sum = netOf(literals[0]);
    for (let at = 1; at < literals.length; at++) {
      const next = at === literals.length - 1 ? net : `${net}_${at}`;
      const one = bitOf(literals[at], at === 1 ? bitOf(literals[0], 1) : 1);
      lines.push(`.names ${sum} ${netOf(literals[at])} ${next}`, `0${one} 1`, `1${one ^ 1} 1`);
      sum = next;
    }
  });
  roots.forEach((root, output) => {
    lines.push(`.names ${netOf(root)} o${output}`, `${bitOf(root, 1)} 1`);
  });
  return `${lines.join("\n")}\n.end\n`;
}
