import { HIGH, LOW, offsetOf, type Store } from "@dd/kernel";
import type { Workload } from "./goal.ts";

/** The expected visits of each edge of a settled store: node n's low edge at 2n, its high at 2n + 1. */
export function edgeTraffic(store: Store, workload: Workload): Float64Array {
  if (workload.rows) return workload.rows(store);
  const { nodes, tiers } = store;
  const traffic = new Float64Array(2 * store.end);
  // Until a node's turn comes, its low entry gathers all that arrives.
  for (const root of store.roots.outputs()) traffic[root & ~1]++;
  for (let level = 0; level < tiers.length; level++) {
    const { list, width } = tiers[store.variableAt[level]];
    const high = workload.probability(store.variableAt[level]);
    for (let index = 0; index < width; index++) {
      const edge = list[index];
      traffic[edge + 1] = high * traffic[edge];
      traffic[edge] -= traffic[edge + 1];
      traffic[nodes[offsetOf(edge) + LOW] & ~1] += traffic[edge];
      traffic[nodes[offsetOf(edge) + HIGH] & ~1] += traffic[edge + 1];
    }
  }
  return traffic;
}
