import type { Edge } from "./edge.ts";
import { UsageError } from "./errors.ts";
import type { StoreDiagram } from "./store-diagram.ts";

/** Engines without explicit resource management get the symbol that compilers fall back on. */
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** A user's hold on one function. It stays valid through collection and reordering. */
export class Handle<D extends StoreDiagram = StoreDiagram> {
  readonly diagram: D;
  private slot: number;

  /** The handle belongs to the diagram's innermost open scope, if there is one. */
  constructor(diagram: D, edge: Edge) {
    this.diagram = diagram;
    this.slot = diagram.store.roots.hold(edge);
    diagram.scopes.at(-1)?.push(this);
  }

  /** The function's edge, valid until the next operation or reordering. */
  get edge(): Edge {
    if (this.slot < 0) throw new UsageError("this function was disposed, or its scope has ended");
    return this.diagram.store.roots.edges[this.slot];
  }

  /** Lets the function's nodes be collected. A second call does nothing. */
  dispose(): void {
    if (this.slot >= 0) this.diagram.store.roots.release(this.slot);
    this.slot = -1;
  }

  declare [Symbol.dispose]: () => void;

  static {
    Handle.prototype[DISPOSE] = Handle.prototype.dispose;
  }
}
