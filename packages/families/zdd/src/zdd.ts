import {
  Budget,
  type Decomposition,
  type Edge,
  type Graph,
  graphOf,
  type Level,
  Store,
  StoreDiagram,
  type Traits,
  type Variable,
} from "@dd/kernel";
import { EMPTY, type SetOperators, setOperators, UNIT } from "./operators.ts";
import { SetFamily } from "./set-family.ts";
import { translate } from "./translate.ts";

/** A skipped level's variable is 0. No edge is complemented, but for the one that makes `UNIT`. */
const ZERO_SUPPRESSED: Decomposition = {
  kind: "branch",
  skipMask: 0,
  complementsHigh: 0,
  normalises: 0,
};

/**
 * Zero-suppressed decision diagrams (Minato 1993): families of sets over named elements. As a
 * Boolean function, a family is 1 where the inputs that are 1 make up one of its sets.
 */
export class Zdd extends StoreDiagram {
  readonly family = "zdd";
  readonly traits: Traits = { canonical: true, pathsAreEvaluations: false };
  readonly operators: SetOperators = setOperators(this.store, this.recursion);

  /** Adds an element, which no existing set has. */
  override addInput(name: string): Variable {
    const variable = super.addInput(name);
    this.store.tiers[variable].type = ZERO_SUPPRESSED;
    return variable;
  }

  /** A handle on an edge of this diagram. */
  wrap(edge: Edge): SetFamily {
    return new SetFamily(this, edge);
  }

  /** The family of these sets. `of([])` has no set, and `of([[]])` has the empty one. */
  of(sets: Iterable<Iterable<string>>): SetFamily {
    const lists = Array.from(sets, (set) => [...set]);
    const edge = this.operate(() => {
      let families = lists.map((set) => this.chain(set, 0));
      // Uniting in pairs keeps the operands of a size, where one by one can take quadratic time.
      while (families.length > 1) {
        const previous = families;
        families = Array.from({ length: Math.ceil(previous.length / 2) }, (_, pair) =>
          this.operators.union(previous[2 * pair], previous[2 * pair + 1] ?? EMPTY),
        );
      }
      return families[0] ?? EMPTY;
    });
    return this.wrap(edge);
  }

  /** Every subset of some elements, by default of all. */
  powerSet(elements: Iterable<string> = this.inputs): SetFamily {
    const list = [...elements];
    return this.wrap(this.operate(() => this.chain(list, -1)));
  }

  /** The levels of some elements, each once, from the top down. */
  levelsOf(elements: Iterable<string>): Level[] {
    const levels = Array.from(new Set(elements), (name) => this.levelOf(this.variableOf(name)));
    return levels.sort((a, b) => a - b);
  }

  /** One node per element. `optional` is -1 if an element may be left out, and else 0. */
  private chain(elements: readonly string[], optional: -1 | 0): Edge {
    return this.levelsOf(elements).reduceRight<Edge>(
      (below, level) => this.store.node(this.variableAt(level), below & optional, below),
      UNIT,
    );
  }

  /** The characteristic functions as an ROBDD in the same order, as checks and writers need. */
  override graph(): Graph {
    const drawing = this.drawing();
    const plain = new Store();
    for (const _ of this.inputs) plain.addVariable();
    plain.variableAt = this.store.variableAt;
    plain.levelOf = this.store.levelOf;
    plain.filter = this.store.filter;
    for (const root of translate(drawing, 0, plain, new Budget())) plain.roots.hold(root);
    return { ...graphOf(plain, this.inputs), outputs: drawing.outputs };
  }

  /** The nodes as they are, where a skipped level's input must be 0. */
  drawing(): Graph {
    return graphOf(this.store, this.inputs);
  }
}
