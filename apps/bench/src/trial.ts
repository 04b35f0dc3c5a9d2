import { createHash } from "node:crypto";
import { basename } from "node:path";
import { read } from "@dd/formats";
import { UsageError } from "@dd/kernel";
import { type Argument, optionValue, override, pathIn } from "./arguments.ts";
import { isFile, readBytes } from "./files.ts";
import { blifOf } from "./netlist.ts";

/** The time-out of a run that has no `--time-limit`, in seconds. */
const DEFAULT_TIMEOUT = 600;

/** A published figure, and the field of `ddopt`'s result that answers to it. */
export interface Target {
  readonly field: string;
  readonly rule: "at most" | "equal";
  readonly value: number;
  readonly basis: string;
}

/** A file that travels with a trial. */
export interface Enclosure {
  readonly name: string;
  readonly base64: string;
}

/** One run of `ddopt optimize` as plain data, with all that another machine needs for it. */
export interface Trial {
  /** A digest of all the rest, so a resumed run takes a saved row only for the very same trial. */
  readonly id: string;
  readonly suite: string;
  readonly circuit: string;
  readonly input: Enclosure;
  readonly options: readonly Argument[];
  /** The files that the options name, each under the path that the option gives. */
  readonly enclosures: readonly Enclosure[];
  /** Those of `options` that came from the command line. */
  readonly overrides: readonly Argument[];
  readonly shuffle?: number;
  readonly target?: Target;
  readonly timeoutSeconds: number;
  readonly memoryMiB: number;
  /** Whether the result is wanted as BLIF. */
  readonly exports: boolean;
  /** Whether the result's average path length is wanted, whatever the cost. */
  readonly measures: boolean;
}

/** What is to run. */
export interface Request extends Pick<Trial, "suite" | "circuit" | "input" | "options" | "target"> {
  readonly measures?: boolean;
}

/** What the user asked of every run. */
export interface Conditions {
  readonly overrides: readonly Argument[];
  readonly shuffle?: number;
  readonly timeout?: number;
  readonly memory: number;
  readonly export?: string;
}

export function digestOf(data: unknown): string {
  return createHash("sha256").update(JSON.stringify(data)).digest("hex").slice(0, 16);
}

export function enclose(name: string, content: string | Uint8Array): Enclosure {
  return { name, base64: Buffer.from(content).toString("base64") };
}

export function encloseFile(path: string): Enclosure {
  return enclose(basename(path), readBytes(path));
}

export function contentOf({ base64 }: Enclosure): Buffer {
  return Buffer.from(base64, "base64");
}

export async function trialOf(request: Request, conditions: Conditions): Promise<Trial> {
  const { overrides, shuffle, timeout, memory } = conditions;
  const options = override(request.options, overrides);
  const timeLimit = Number(optionValue(options, "time-limit"));
  const paths = options.flatMap((option) => pathIn(option) ?? []).filter(isFile);
  const trial = {
    ...request,
    input: shuffle === undefined ? request.input : await shuffled(request.input, options, shuffle),
    options,
    enclosures: paths.map((path) => enclose(path, readBytes(path))),
    overrides,
    shuffle,
    timeoutSeconds: timeout ?? (timeLimit > 0 ? 2 * timeLimit + 30 : DEFAULT_TIMEOUT),
    memoryMiB: memory,
    exports: conditions.export !== undefined,
    measures: request.measures ?? false,
  };
  return { id: digestOf(trial), ...trial };
}

async function shuffled(input: Enclosure, options: readonly Argument[], seed: number) {
  const circuit = await read(contentOf(input), { file: input.name });
  if (circuit.kind !== "circuit") {
    throw new UsageError(`--shuffle takes circuits, and ${input.name} is a ${circuit.kind}`);
  }
  if (options.some(([name, value]) => name === "set" && value?.startsWith("dont-cares"))) {
    throw new UsageError("--shuffle keeps no don't-cares, so it cannot go with --set dont-cares");
  }
  return enclose("shuffled.blif", blifOf(circuit, seed));
}
