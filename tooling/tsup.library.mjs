import { constants } from "./tsup.constants.mjs";

/** A library's JavaScript, for `import` and `require`. Its types are a slower task of their own. */
export default {
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  silent: true,
  plugins: [constants],
};
