import { read } from "@dd/formats";
import type {
  Limits,
  Reader,
  SavedDiagram,
  Settings,
  Specification,
  WriteOptions,
} from "@dd/kernel";
import { parseSettings } from "@dd/optimize";
import { checkWritable, labelOf, readBytes, readText, writeWhole } from "./files.ts";
import { Installation } from "./installation.ts";
import { type InputFlags, limitsOf } from "./options.ts";
import { CHOOSY_WRITERS, hardestResult, standIn } from "./rehearsal.ts";
import { warn } from "./terminal.ts";

/** What the commands share: the plugins, the settings, the clock, and reading and writing. */
export class Session {
  /** What searches run with. Only the job decides it, since each start order joins the race. */
  readonly installation: Installation;
  /** What options and file formats are looked up in. */
  readonly reference: Installation;
  readonly settings: Settings;
  /** The time spent on reading input files. */
  readSeconds = 0;
  private readonly flags: InputFlags;
  private readonly began = performance.now();

  private constructor(
    flags: InputFlags,
    installation: Installation,
    reference: Installation,
    settings: Settings,
  ) {
    this.flags = flags;
    this.installation = installation;
    this.reference = reference;
    this.settings = settings;
  }

  /** Loads the plugins of the given topics (see `BUILT_IN`), and reads `--set`. */
  static async open(flags: InputFlags, topics: readonly string[] = []): Promise<Session> {
    const installation = await Installation.open({ specs: flags.plugin, topics });
    const reference = await installation.fork();
    const settings = await reference.find((catalogue) =>
      parseSettings(flags.set ?? [], catalogue, { readText }),
    );
    return new Session(flags, installation, reference, settings);
  }

  /** The time since the command began. */
  seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  /** The user's limits, with what is left of the time. */
  limits(): Limits {
    return limitsOf(this.flags, this.seconds());
  }

  /** When the time limit strikes, by `Date.now`. */
  deadline(): number | undefined {
    const { seconds } = this.limits();
    return seconds === undefined ? undefined : Date.now() + 1000 * seconds;
  }

  /** What the process has taken so far, with all its threads. */
  usage(): { cpuSeconds: number; peakMemoryBytes: number } {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMemoryBytes: 1024 * maxRSS };
  }

  /** Reads a file of any format, or for `-` standard input, and loads the family that it needs. */
  async read(path: string): Promise<Specification> {
    const { installation, reference, settings } = this;
    const { format } = this.flags;
    const name = path.toLowerCase().replace(/\.gz$/, "");
    const claims = (reader: Reader): boolean =>
      format ? reader.name === format : reader.extensions.some((end) => name.endsWith(end));
    if (!reference.catalogue.readers.some(claims)) await reference.loadAll();

    const began = this.seconds();
    const { readers } = reference.catalogue;
    const options = { file: labelOf(path), readers, format, settings, onWarning: warn };
    const specification = await read(await readBytes(path), options);
    this.readSeconds += this.seconds() - began;

    if (specification.kind === "table") await installation.load("mtbdd");
    if (specification.kind === "diagram") await installation.load(specification.family);
    return specification;
  }

  /** Throws unless each file has a known format and can be written. Call it before long work. */
  async checkOutputs(paths: readonly string[]): Promise<void> {
    if (paths.length > 0) await this.reference.load("output");
    for (const path of paths) {
      await this.reference.find((catalogue) => catalogue.writer(path));
      checkWritable(path);
    }
  }

  /** Throws if a format is sure to refuse the result. Call it after `checkOutputs`. */
  async checkFormats(paths: readonly string[], specification: Specification): Promise<void> {
    const { settings, reference } = this;
    const writerOf = (path: string) => reference.catalogue.writer(path);
    const choosy = paths.filter((path) => CHOOSY_WRITERS.includes(writerOf(path).name));
    if (choosy.length === 0) return;
    const result = hardestResult(specification);
    if (result === undefined && settings["cover-output"] === undefined) return;
    const diagram = standIn(specification, result);
    const advice = result === undefined ? "" : ". Any result fits .mjs, .ts, .c, .v and .dd.json";
    for (const path of choosy) {
      try {
        await writerOf(path).write(diagram, { settings });
      } catch (thrown) {
        const error = thrown as Error;
        error.message = `${path}: ${error.message}${advice}`;
        throw error;
      }
    }
  }

  /** Writes each file whole. One that fails does not hold up the rest; its error is thrown last. */
  async write(paths: readonly string[], saved: SavedDiagram, options: WriteOptions): Promise<void> {
    const errors: Error[] = [];
    for (const path of paths) {
      const onWarning = (message: string): void => warn(`${path}: ${message}`);
      try {
        const writer = this.reference.catalogue.writer(path);
        const content = await writer.write(saved, {
          ...options,
          settings: this.settings,
          onWarning,
        });
        writeWhole(path, content);
      } catch (thrown) {
        const error = thrown as Error;
        if (!error.message.startsWith(path)) error.message = `${path}: ${error.message}`;
        errors.push(error);
      }
    }
    for (const { message } of errors.slice(1)) warn(message);
    if (errors.length > 0) throw errors[0];
  }
}
