import type { Plugin } from "@dd/kernel";
import { Catalogue, corePlugins } from "@dd/optimize";
import { BUILT_IN } from "./built-in.ts";

/** Which plugins a run has loaded, as data from which a worker loads the same. */
export interface Selection {
  readonly topics: readonly string[];
  /** The packages and files that the user named. */
  readonly specs: readonly string[];
}

export const ALL_TOPICS = BUILT_IN.map(([topic]) => topic);

/** The plugins of one run. It starts with few, since loading all would double a short run's time. */
export class Installation {
  plugins: readonly Plugin[] = [];
  catalogue = new Catalogue([]);
  private readonly topics = new Set<string>();
  private readonly specs: readonly string[];
  private readonly external: readonly Plugin[];

  private constructor(specs: readonly string[], external: readonly Plugin[]) {
    this.specs = specs;
    this.external = external;
  }

  static async open({ specs = [], topics = [] }: Partial<Selection> = {}): Promise<Installation> {
    const external: Plugin[] = [];
    for (const spec of specs) {
      const { importPlugin } = await import("./external.ts");
      external.push(await importPlugin(spec));
    }
    const installation = new Installation(specs, external);
    await installation.load("always", ...topics);
    return installation;
  }

  get selection(): Selection {
    return { topics: [...this.topics], specs: this.specs };
  }

  async load(...topics: string[]): Promise<void> {
    for (const topic of topics) this.topics.add(topic);
    const wanted = BUILT_IN.filter(([topic]) => this.topics.has(topic));
    const modules: { plugin?: Plugin }[] = await Promise.all(wanted.map(([, load]) => load()));
    const builtIn = modules.flatMap(({ plugin }) => plugin ?? []);
    this.plugins = [...new Set([...corePlugins, ...builtIn, ...this.external])];
    this.catalogue = new Catalogue(this.plugins);
  }

  /** The same plugins, in an installation that can load more without changing this one. */
  async fork(): Promise<Installation> {
    const fork = new Installation(this.specs, this.external);
    await fork.load(...this.topics);
    return fork;
  }

  loadAll(): Promise<void> {
    return this.load(...ALL_TOPICS);
  }

  /** Looks something up. If that throws, it loads the remaining plugins and tries once more. */
  async find<T>(lookUp: (catalogue: Catalogue) => T): Promise<T> {
    try {
      return lookUp(this.catalogue);
    } catch {
      await this.loadAll();
      return lookUp(this.catalogue);
    }
  }
}

/** Every built-in plugin, then the given packages and files, found as `--plugin` finds them. */
export async function loadPlugins(specs: readonly string[] = []): Promise<readonly Plugin[]> {
  return (await Installation.open({ specs, topics: ALL_TOPICS })).plugins;
}
