/** A scan rule that a design breaks. An error is scan that does not work. A warning costs coverage, or needs a look. */
export interface Violation {
  readonly rule: string;
  readonly severity: "error" | "warning";
  /** The cell, or for a rule that is about no cell, the port or the module. */
  readonly instance: string;
  readonly message: string;
  readonly remedy: string;
  /** The stuck-at faults, of the sign-off list, that it puts out of reach for certain. More may be lost in part. */
  readonly faults: number;
  /** For a cell that is sound, and on a chain that breaks elsewhere: the cell at which it does. */
  readonly follows?: string;
  /** Of the instance, in the netlist. */
  readonly line?: number;
}

/** What is wrong with an instance of the flat netlist. */
export interface Finding extends Pick<Violation, "rule" | "message" | "remedy" | "follows"> {
  readonly instance: number;
}
