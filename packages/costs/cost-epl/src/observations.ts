import { InputError, truthOf } from "@dd/kernel";
import { type Row, rowsOf } from "./rows.ts";
import type { ByName } from "./weights.ts";

/**
 * Each input's share of ones in a CSV of observed input vectors. The header names the inputs. A cell
 * is 0/1, true/false or yes/no, or is empty or `-` where the input was not observed. A column that
 * `ignored` accepts is not read, and one without an observation gets no probability.
 */
export function estimateProbabilities(
  text: string,
  { ignored }: { readonly ignored?: (name: string) => boolean } = {},
): ByName {
  const file = "the observed vectors";
  const rows = rowsOf(text, file);
  const header: Row | undefined = rows.next().value;
  const names = header?.cells ?? [];
  if (new Set(names).size < names.length) {
    const twice = names.find((name, column) => names.indexOf(name) < column);
    throw new InputError(`the column "${twice}" is there twice`, { file, line: header?.line });
  }
  const columns = names
    .map((name, at) => ({ name, at, ones: 0, seen: 0 }))
    .filter(({ name }) => !ignored?.(name));
  for (const { cells, line } of rows) {
    if (cells.length !== names.length) {
      const reason = `the row has ${cells.length} cells, but the header has ${names.length}`;
      throw new InputError(reason, { file, line });
    }
    for (const column of columns) {
      const cell = cells[column.at];
      if (cell === "" || cell === "-") continue;
      const truth = truthOf(cell);
      if (truth === undefined) {
        throw new InputError(`"${cell}" under "${column.name}" is no truth value`, { file, line });
      }
      if (truth) column.ones++;
      column.seen++;
    }
  }
  const observed = columns.filter(({ seen }) => seen > 0);
  if (observed.length === 0) throw new InputError("no input is observed", { file });
  return Object.fromEntries(observed.map(({ name, ones, seen }) => [name, ones / seen]));
}
