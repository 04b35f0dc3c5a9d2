import { compile } from "./compile.mjs";
import { packages } from "./workspace.mjs";

for (const entry of packages) await compile(entry);
