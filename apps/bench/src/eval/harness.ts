import type { Circuit } from "@dd/kernel";

/** Enough different inputs that a branch predictor cannot learn them by heart. */
export const VECTORS = 16_384;
export const ROUNDS = 5;

/** What a harness prints: each round's nanoseconds per call, and every output for every vector. */
export interface Timing {
  readonly rounds: readonly number[];
  readonly outputs: string;
}

/**
 * The C twin of `evaluate.worker.ts`. It is compiled apart from the function that it times, so no
 * call is inlined or dropped. Its argument is a file with one byte per input and vector.
 */
export function harnessC({ name, inputs, outputs }: Circuit, roundSeconds: number): string {
  return String.raw`#include <stdbool.h>
#include <stdio.h>
#include <time.h>
enum { INPUTS = ${inputs.length}, OUTPUTS = ${outputs.length}, VECTORS = ${VECTORS} };
void ${name}_evaluate(const bool *input, bool *output);
static bool input[VECTORS][INPUTS], output[OUTPUTS];

int main(int count, char **words) {
  FILE *file = count > 1 ? fopen(words[1], "rb") : NULL;
  if (!file || fread(input, INPUTS, VECTORS, file) != VECTORS) return 1;
  printf("{\"outputs\":\"");
  for (int vector = 0; vector < VECTORS; vector++) {
    ${name}_evaluate(input[vector], output);
    for (int at = 0; at < OUTPUTS; at++) putchar('0' + output[at]);
  }
  printf("\",\"rounds\":[");
  for (int round = 0; round < ${ROUNDS}; round++) {
    const clock_t began = clock();
    double calls = 0, seconds;
    do {
      for (int vector = 0; vector < VECTORS; vector++) ${name}_evaluate(input[vector], output);
      calls += VECTORS;
      seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    } while (seconds < ${roundSeconds});
    printf("%s%f", round ? "," : "", 1e9 * seconds / calls);
  }
  puts("]}");
  return 0;
}
`;
}
