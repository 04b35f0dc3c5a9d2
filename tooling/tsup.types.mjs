/** A library's type declarations, resolved against those of the packages that it depends on. */
export default {
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  dts: { only: true, compilerOptions: { paths: {} } },
  silent: true,
};
