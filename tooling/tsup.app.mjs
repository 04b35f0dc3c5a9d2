import { constants } from "./tsup.constants.mjs";

/** An app: `main.ts`, its library face if it has one, and each file that runs in a worker. */
export default {
  entry: ["src/{main,index}.ts", "src/*.worker.ts"],
  format: ["esm"],
  target: "node20",
  clean: true,
  silent: true,
  plugins: [constants],
};
