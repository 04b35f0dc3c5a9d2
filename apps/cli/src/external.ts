import { existsSync, readFileSync, statSync } from "node:fs";
import nodeModule from "node:module";
import { join, resolve as resolvePath } from "node:path";
import { pathToFileURL } from "node:url";
import { type Plugin, PluginError } from "@dd/kernel";
import { checkPlugin } from "@dd/optimize";
import { resolve } from "import-meta-resolve";

/** Loads what `--plugin` names: a file, a package's folder, or an installed package. */
export async function importPlugin(spec: string): Promise<Plugin> {
  let exported: { plugin?: unknown; default?: { plugin?: unknown } };
  try {
    const url = locate(spec);
    if (!resolveFrom("@dd/kernel", url)) lendPackages();
    exported = await import(url);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.split("\n")[0] : String(cause);
    throw new PluginError(spec, `it cannot be loaded: ${reason}`, { cause });
  }
  const plugin = exported.plugin ?? exported.default?.plugin ?? exported.default;
  if (plugin === undefined) throw new PluginError(spec, 'it exports nothing named "plugin"');
  return checkPlugin(plugin, spec);
}

function resolveFrom(specifier: string, parent: string): string | undefined {
  try {
    return resolve(specifier, parent);
  } catch {
    return undefined;
  }
}

function locate(spec: string): string {
  const path = resolvePath(spec);
  if (existsSync(path) && !statSync(path).isDirectory()) return pathToFileURL(path).href;
  if (existsSync(join(path, "package.json"))) return entryOf(path);
  const here = pathToFileURL(join(process.cwd(), "package.json")).href;
  const isPath = /^[./]/.test(spec);
  const url = isPath ? undefined : (resolveFrom(spec, here) ?? resolveFrom(spec, import.meta.url));
  if (!url) throw new Error("there is no such file or installed package");
  return url;
}

/** A package with `exports` can resolve its own name. */
function entryOf(folder: string): string {
  const manifest = join(folder, "package.json");
  const { name, exports, main = "index.js" } = JSON.parse(readFileSync(manifest, "utf8"));
  const own = exports && name && resolveFrom(name, pathToFileURL(manifest).href);
  return own || pathToFileURL(join(folder, main)).href;
}

/** Lets a lone file with no `node_modules` import `@dd/*`, by giving it this program's copies. */
function lendPackages(): void {
  const hooks = `export const resolve = (specifier, context, next) =>
    next(specifier, context).catch((error) => {
      if (!specifier.startsWith("@dd/")) throw error;
      return next(specifier, { ...context, parentURL: ${JSON.stringify(import.meta.url)} });
    });`;
  nodeModule.register?.(`data:text/javascript,${encodeURIComponent(hooks)}`);
}
