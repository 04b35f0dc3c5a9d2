import { join } from "node:path";
import { build } from "tsup";
import appPreset from "./tsup.app.mjs";
import libraryPreset from "./tsup.library.mjs";

/**
 * Does what a package's `build` script does, but in this process, which spares a first build
 * nine tenths of its time. tsup reads the working folder, so calls must not overlap.
 */
export async function compile({ folder, manifest }, outDir = join(folder, "dist")) {
  const previous = process.cwd();
  process.chdir(folder);
  await build({
    ...(manifest.bin ? appPreset : libraryPreset),
    config: false,
    outDir,
    esbuildOptions(options) {
      options.absWorkingDir = folder;
    },
  });
  process.chdir(previous);
}
