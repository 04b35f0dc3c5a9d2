import { countBits, has, lowest } from "./bits.ts";
import type { CofactorSet } from "./cofactor-set.ts";
import type { Problem } from "./problem.ts";
import { SUPPORT } from "./subfunctions.ts";

/**
 * The variables below a cut, grouped so that no cofactor depends on two groups. The groups share
 * no node, so their bounds add up, and one may be finished before the next is begun.
 */
export class Clusters {
  private count = 0;
  private smallest = 0;
  /** The cost of one node for each variable that a cofactor depends on. */
  private oneEach = 0;
  private readonly sets: Int32Array;
  private readonly cofactors: Int32Array;
  private readonly problem: Problem;
  private readonly leastPerNode: number;
  /** Per number of variables, the least that visits cost in a function of that many. */
  private readonly leastVisits: number[] = [0];

  constructor(problem: Problem) {
    this.problem = problem;
    this.sets = new Int32Array((problem.size + 1) * problem.store.words);
    this.cofactors = new Int32Array(problem.size + 1);
    this.leastPerNode = Math.min(...problem.perNode);
    // Each variable has a node, and no arrangement of nodes is visited less than a chain.
    const rarest = Math.min(...problem.probability.map((chance) => Math.min(chance, 1 - chance)));
    const cheapest = Math.min(...problem.perVisit);
    for (let size = 0; size < problem.size; size++) {
      this.leastVisits.push(cheapest + rarest * this.leastVisits[size]);
    }
  }

  /**
   * Finds the groups, and returns a lower bound on their cost. Each cofactor needs a node, and so
   * does each variable (Drechsler, Drechsler and Günther, 2000). The traffic into a cofactor visits
   * at least its first node (Nagayama, Mishchenko, Sasao and Butler, 2005), and some goes further.
   */
  analyse(set: CofactorSet): number {
    const { store, perNode, weighted, budget } = this.problem;
    const { words } = store;
    let bound = 0;
    this.count = this.oneEach = 0;
    for (let index = 0; index < set.size; index++) {
      const support = store.offset(set.edges[index]) + SUPPORT;
      this.join(store.nodes, support);
      if (!weighted) continue;
      let size = 0;
      for (let word = 0; word < words; word++) size += countBits(store.nodes[support + word]);
      bound += set.traffic[index] * this.leastVisits[size];
    }
    budget.require(1 + ((set.size * words * (3 + this.count)) >> 3));

    let fewest = Infinity;
    for (let cluster = 0; cluster < this.count; cluster++) {
      let size = 0;
      for (let word = 0; word < words; word++) {
        for (let bits = this.sets[cluster * words + word]; bits !== 0; bits &= bits - 1, size++) {
          this.oneEach += perNode[lowest(bits, word)];
        }
      }
      bound += this.leastPerNode * Math.max(0, this.cofactors[cluster] - size);
      if (size < fewest) {
        fewest = size;
        this.smallest = cluster;
      }
    }
    return bound + this.oneEach;
  }

  /** A bound for the state with one more variable, without its cofactors. */
  after(variable: number): number {
    return this.oneEach - this.problem.perNode[variable];
  }

  /** Whether a variable is in the group that is to be placed first. */
  isNext(variable: number): boolean {
    return has(this.sets, this.smallest * this.problem.store.words, variable);
  }

  /** Adds a support, and merges the groups that it touches. */
  private join(nodes: Int32Array, support: number): void {
    const { sets, cofactors } = this;
    const { words } = this.problem.store;
    let home = -1;
    for (let cluster = 0; cluster < this.count; cluster++) {
      const at = cluster * words;
      let common = 0;
      for (let word = 0; word < words; word++) common |= sets[at + word] & nodes[support + word];
      if (common === 0) continue;
      if (home < 0) {
        home = cluster;
        continue;
      }
      const last = --this.count;
      for (let word = 0; word < words; word++) {
        sets[home * words + word] |= sets[at + word];
        sets[at + word] = sets[last * words + word];
      }
      cofactors[home] += cofactors[cluster];
      cofactors[cluster--] = cofactors[last];
    }
    if (home < 0) {
      home = this.count++;
      cofactors[home] = 0;
      for (let word = 0; word < words; word++) sets[home * words + word] = 0;
    }
    for (let word = 0; word < words; word++) sets[home * words + word] |= nodes[support + word];
    cofactors[home]++;
  }
}
