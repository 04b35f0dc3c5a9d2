/** A launcher such as npm passes Ctrl-C on, so one key press can arrive twice within this time. */
const ECHO_MILLISECONDS = 500;
const SIGNALS = { SIGINT: 130, SIGTERM: 143 } as const;

/**
 * From now on, the first Ctrl-C or request to terminate only calls `stop`, so that the best result
 * is still written. A second one ends the program.
 */
export function onInterrupt(stop: () => void): void {
  let first: number | undefined;
  for (const [signal, exitCode] of Object.entries(SIGNALS)) {
    process.on(signal, () => {
      if (first === undefined) {
        first = performance.now();
        const clear = process.stderr.isTTY ? "\r\x1b[K" : "";
        process.stderr.write(`${clear}ddopt: stopping with the best result; Ctrl-C again quits\n`);
        stop();
      } else if (performance.now() - first > ECHO_MILLISECONDS) {
        process.exit(exitCode);
      }
    });
  }
}
