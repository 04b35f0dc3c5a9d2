import type { Option } from "commander";
import type { GlobalFlags } from "./options.ts";

/** One subcommand. `run` imports whatever only it needs, so that the others start no slower. */
export interface CommandDefinition<Flags extends GlobalFlags = GlobalFlags> {
  readonly name: string;
  readonly summary: string;
  /** The operands with their descriptions, as in `{ "<file>": "a circuit" }`. */
  readonly operands?: Readonly<Record<string, string>>;
  options?(): Option[];
  /** Command lines for `--help`, each with what it does. */
  readonly examples: Readonly<Record<string, string>>;
  /** Prints the result, and sets `process.exitCode` if that is not 0. Errors are thrown. */
  run(operands: string[], flags: Flags): Promise<void>;
}
