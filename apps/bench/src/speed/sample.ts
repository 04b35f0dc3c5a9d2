/** One pass of sifting or an exact search, each after a build with no reordering. */
export type Search = "sifting" | "exact";

/** A circuit that both sides can read, and the file with its start order if it is not the declared. */
export interface Subject {
  readonly name: string;
  readonly blif: string;
  readonly order?: string;
}

/** What one process measured. Times are in seconds, and sizes in inner nodes. */
export interface Sample {
  readonly builtNodes: number;
  readonly finalNodes: number;
  readonly buildCpu: number;
  readonly searchCpu: number;
  /** CUDD reports no wall time for these two phases. */
  readonly buildWall?: number;
  readonly searchWall?: number;
  /** With the start of the process and the reading. */
  readonly processCpu: number;
  readonly processWall: number;
  readonly peakBytes: number;
  /** The peak of a process that has read the circuit and built nothing. */
  readonly idleBytes: number;
}

/** A sample, or why there is none. */
export type Attempt = Sample | string;
