import { fileURLToPath } from "node:url";

export { loadPlugins } from "./installation.ts";
export { createProgram } from "./program.ts";

/** The script that `node` runs as `ddopt`. */
export const programPath: string = fileURLToPath(new URL("../bin/ddopt.js", import.meta.url));
