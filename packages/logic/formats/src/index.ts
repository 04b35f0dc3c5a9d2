export { readBlif } from "./blif/read.ts";
export { decodeText } from "./decode.ts";
export { LIMITS } from "./limits.ts";
export { readOrder } from "./order.ts";
export { readPla } from "./pla.ts";
export { plugin } from "./plugin.ts";
export { type ReadAnyOptions, read } from "./read.ts";
export { readCsv } from "./table/csv.ts";
export { type TableOptions, tableOf } from "./table/objects.ts";
