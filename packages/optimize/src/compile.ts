import { type Circuit, isLimitError, LimitError, type Specification } from "@dd/kernel";
import { type BddFunction, robdd } from "@dd/robdd";
import { optimize } from "./optimize.ts";
import type { OptimizeOptions } from "./options.ts";

/** What a job that only builds an ROBDD takes. */
export type CompileOptions = Pick<
  OptimizeOptions,
  "seconds" | "maxNodes" | "maxSteps" | "signal" | "seed"
>;

/** The order of a stored diagram, which is likely to be a good one. */
export function storedOrder(specification: Specification): string[] | undefined {
  if (specification.kind !== "diagram") return undefined;
  return specification.layout.order.map((input) => specification.graph.inputs[input]);
}

/** A circuit's outputs as ROBDDs, in whatever order builds them soonest. */
export function compile(
  circuit: Circuit,
  { seconds, maxNodes, maxSteps, signal, seed }: CompileOptions,
  start?: readonly string[],
): BddFunction[] {
  const limits = { seconds, maxNodes, maxSteps, signal, seed };
  try {
    const { graph, layout } = optimize(circuit, { ...limits, method: "none", start }).saved;
    return robdd.create(graph.inputs, { layout }).addGraph(graph);
  } catch (error) {
    // The optimiser's advice to try another family does not apply here.
    if (!isLimitError(error) || error.limit === "aborted") throw error;
    throw new LimitError(
      error.limit,
      `the ROBDD cannot be built within the limit on ${error.limit}`,
    );
  }
}
