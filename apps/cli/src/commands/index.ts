import type { CommandDefinition } from "../command.ts";
import { pluginsCommand } from "./plugins.ts";

/** In the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [pluginsCommand];
