import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "tsup";
import { buildConfigsOf } from "./workspace.mjs";

/**
 * Does what a package's `build` script does, but in this process, which spares a first build
 * nine tenths of its time. tsup reads the working folder, so calls must not overlap.
 */
export async function compile(entry, outDir = join(entry.folder, "dist")) {
  const previous = process.cwd();
  process.chdir(entry.folder);
  for (const file of buildConfigsOf(entry)) {
    await build({
      ...(await import(pathToFileURL(file).href)).default,
      config: false,
      outDir,
      esbuildOptions(options) {
        options.absWorkingDir = entry.folder;
      },
    });
  }
  process.chdir(previous);
}
