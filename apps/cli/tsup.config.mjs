import app from "../../tooling/tsup.app.mjs";

/**
 * Builds the program and its worker again, with the workspace's packages inside: Node takes longer
 * to find and link them one by one than to optimise a small circuit. Plugins stay chunks that load
 * on demand. `index.js` is left as it is, so that its plugins are the ones that its importers have.
 */
export default {
  ...app,
  entry: ["src/main.ts", "src/*.worker.ts"],
  noExternal: [/^@dd\//],
  clean: false,
};
