import { buildDeclarations } from "./declarations.mjs";

buildDeclarations();
