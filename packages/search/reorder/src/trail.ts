import type { Undo } from "@dd/kernel";

/** Makes a change, and returns the way back. */
export type Change = () => Undo;

/** The changes made since a starting state, so that any state on the way can be reached again. */
export class Trail {
  private changes: Change[] = [];
  private readonly undos: Undo[] = [];

  take(change: Change): void {
    this.undos.push(change());
    this.changes.push(change);
  }

  /** Goes back to the starting state, and begins a new way from there. */
  rewind(): void {
    this.backTo(0);
    this.changes = [];
  }

  /** A function that leads to the present state, from further along or from another way. */
  mark(): () => void {
    const { changes } = this;
    const { length } = changes;
    return () => {
      if (changes === this.changes) this.backTo(length);
      else {
        this.rewind();
        for (let at = 0; at < length; at++) changes[at]();
      }
    };
  }

  private backTo(length: number): void {
    while (this.undos.length > length) this.undos.pop()?.();
  }
}
