import { appendFileSync, existsSync, rmSync } from "node:fs";
import { onFile, readBytes, saveFile } from "./files.ts";
import type { Row } from "./row.ts";

/** The rows of an unfinished run, one line of JSON each, written as they arrive. */
export class Journal {
  readonly rows = new Map<string, Row>();
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
    const lines = existsSync(file) ? readBytes(file).toString().split("\n") : [];
    for (const line of lines) {
      try {
        const row: Row = JSON.parse(line);
        this.rows.set(row.id, row);
      } catch {
        // A kill cut this line short, so its trial runs again.
      }
    }
    this.rewrite();
  }

  add(row: Row): void {
    this.rows.set(row.id, row);
    onFile(this.file, () => appendFileSync(this.file, `${JSON.stringify(row)}\n`));
  }

  /** Drops some rows. Those of another command that used the same folder stay. */
  forget(ids: readonly string[]): void {
    for (const id of ids) this.rows.delete(id);
    if (this.rows.size > 0) this.rewrite();
    else rmSync(this.file, { force: true });
  }

  private rewrite(): void {
    saveFile(this.file, [...this.rows.values()].map((row) => `${JSON.stringify(row)}\n`).join(""));
  }
}
