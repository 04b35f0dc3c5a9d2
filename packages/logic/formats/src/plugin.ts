import type { Plugin, Reader } from "@dd/kernel";
import { readBlif } from "./blif/read.ts";
import { readPla } from "./pla.ts";
import { readCsv } from "./table/csv.ts";

/** In the order in which they are asked whether they recognise a file. */
export const readers: readonly Reader[] = [
  {
    name: "blif",
    summary: "Berkeley logic interchange format, flat or hierarchical",
    extensions: [".blif", ".eblif"],
    options: { top: { type: "string", summary: "The model or module to read, of several" } },
    recognises: (start) => /^[ \t]*\.(names|inputs|outputs|latch|subckt)\s/im.test(start),
    read: (content, options) => readBlif(content.text(), options),
  },
  {
    name: "pla",
    summary: "Espresso's two-level covers",
    extensions: [".pla"],
    recognises: (start) => /^[ \t]*\.(i|mv)\s/im.test(start) && !/^[ \t]*\.[sr]\s/im.test(start),
    read: (content, options) => readPla(content.text(), options),
  },
  {
    name: "csv",
    summary: "A decision table: a column per condition, then the result",
    extensions: [".csv", ".tsv"],
    options: {
      default: { type: "string", summary: "A table's result where no row applies" },
      "weight-column": { type: "string", summary: "The column that says how often a row occurs" },
    },
    recognises: (start) => /^[ "]*([-01ynft]?|true|false|yes|no)[ "]*[,;\t].*\S/im.test(start),
    read: (content, options) => readCsv(content.text(), options),
  },
];

export const plugin: Plugin = { name: "@dd/formats", readers };
