import { InputError } from "@dd/kernel";
import type { ByName } from "./weights.ts";

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** The first of these that the first row holds outside quotes parts the cells. Else blanks do. */
const DELIMITERS = ["\t", ";", ","];

/** The rows of a small table of names and values. A cell may be quoted, but not span lines. */
export function* rowsOf(text: string, file: string): Generator<Row, undefined> {
  let cell: RegExp | undefined;
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const content = raw.replace(/^[ \uFEFF]+/, "");
    if (/^[\s,;]*$|^#( |$)/.test(content)) continue;
    if (!cell) {
      const bare = content.replace(/"[^"]*"/g, "");
      const mark = DELIMITERS.find((delimiter) => bare.includes(delimiter)) ?? " ";
      const end = mark === " " ? " +(?=\\S)| *$" : `${mark}|$`;
      cell = new RegExp(`(?: *"((?:[^"]|"")*)" *?|(?! *")([^${mark}]*))(${end})`, "y");
    }
    const cells: string[] = [];
    cell.lastIndex = 0;
    for (let more = true; more; ) {
      const match = cell.exec(content);
      if (!match) throw new InputError("a quotation mark is unmatched", { file, line: index + 1 });
      cells.push(match[1]?.replaceAll('""', '"') ?? match[2].trim());
      more = match[3] !== "" && (match[3][0] !== " " || cell.lastIndex < content.length);
    }
    yield { cells, line: index + 1 };
  }
}

/** A JSON object of numbers, or rows of a name and a number, under an optional header. */
export function readValues(text: string, file: string): ByName {
  if (text.trimStart().startsWith("{")) {
    try {
      return JSON.parse(text.trim());
    } catch (error) {
      throw new InputError((error as Error).message, { file });
    }
  }
  const values = new Map<string, number>();
  for (const [index, { cells, line }] of [...rowsOf(text, file)].entries()) {
    const [name, number] = cells;
    if (index === 0 && /^(probability|price|cost|value|p)$/i.test(number)) continue;
    if (cells.length !== 2 || number === "" || Number.isNaN(Number(number))) {
      throw new InputError("a row must hold an input's name and a number", { file, line });
    }
    if (values.has(name)) throw new InputError(`"${name}" is listed twice`, { file, line });
    values.set(name, Number(number));
  }
  return Object.fromEntries(values);
}
