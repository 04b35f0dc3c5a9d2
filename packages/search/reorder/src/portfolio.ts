import type { Diagram, SearchOptions, SearchResult } from "@dd/kernel";
import { sweepBlock } from "./blocks.ts";
import { greedy, relevant, repeat, siftPass } from "./sift.ts";
import { sweep } from "./sweep.ts";
import { runWalk } from "./walk.ts";

export interface PortfolioOptions extends SearchOptions {
  readonly prove?: (diagram: Diagram, options: SearchOptions) => SearchResult;
}

export function portfolio(diagram: Diagram, options: PortfolioOptions): SearchResult {
  return runWalk(diagram, options, (walk) => {
    const { random } = walk;
    repeat(walk, true, () => siftPass(walk, greedy(walk)));
    const variables = relevant(walk);
    if (variables.length < 2) return undefined;
    for (let round = 0, idle = 0; !walk.stopped && idle < 4 * variables.length; round++) {
      const { best } = walk;
      const sweeps = variables.length * 2 ** Math.min(8, 2 + (round >> 2));
      const hot = 0.03 * 0.1 ** random.fraction();
      for (let done = 0; done < sweeps && !walk.stopped; done++) {
        const temperature = hot * 0.03 ** (done / sweeps);
        const policy = { temperature, growth: greedy(walk).growth };
        if (random.below(16) > 0) sweep(walk, variables[random.below(variables.length)], policy);
        else sweepBlock(walk, random.below(walk.levels), 2 + random.below(6), policy);
      }
      repeat(walk, true, () => siftPass(walk, greedy(walk)));
      walk.returnToBest();
      idle = best === walk.best ? idle + 1 : 0;
    }
    return undefined;
  });
}
