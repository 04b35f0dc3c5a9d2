import { InvalidArgumentError, Option } from "commander";

/** An option whose value is a number that passes a test. */
function numeric(flags: string, text: string, what: string, fits: (value: number) => boolean) {
  return new Option(flags, text).argParser((given) => {
    if (given.trim() !== "" && fits(Number(given))) return Number(given);
    throw new InvalidArgumentError(`It must be ${what}.`);
  });
}

export function integerOption(flags: string, text: string, least = 1): Option {
  const fits = (value: number): boolean => Number.isSafeInteger(value) && value >= least;
  return numeric(flags, text, `a whole number of ${least} or more`, fits);
}

export function amountOption(flags: string, text: string): Option {
  return numeric(flags, text, "a number above 0", (value) => value > 0 && value < Infinity);
}

/** An option that takes a list with commas, and may be repeated. */
export function listOption(flags: string, text: string): Option {
  return new Option(flags, text).argParser((given, earlier: string[] = []) => [
    ...earlier,
    ...given.split(",").filter(Boolean),
  ]);
}

export function pluginOption(): Option {
  return new Option("--plugin <spec>", "load a plugin, as ddopt does (repeatable)").argParser(
    (spec, earlier: string[] = []) => [...earlier, spec],
  );
}

export function jsonOption(): Option {
  return new Option("--json", "print the result as one JSON object");
}
