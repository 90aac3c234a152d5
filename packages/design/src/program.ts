/** What a pin carries. As an expected value, `Unknown` means that it is not compared. */
export const Level = { Low: 0, High: 1, Unknown: 2, Floating: 3 } as const;
export type Level = (typeof Level)[keyof typeof Level];

/**
 * Cycles on a chip's pins, with the values that are expected. It says nothing of chains or tests: STIL and the
 * testbench are spellings of it. A pin is an index into `FlatNetlist.ports`.
 *
 * Before the first cycle every state is unknown, inputs are unknown, and nothing outside drives an inout pin.
 * A pin then keeps what was last driven on it.
 */
export type Program = Iterable<Block>;

/** A stretch of a program, such as one load and capture. Where it is cut has no effect on what the program does. */
export interface Block {
  /** Named in messages: `pattern 7`. */
  readonly label: string;
  readonly runs: readonly Run[];
}

/** Cycles of one shape, such as the shifts of one load. */
export interface Run {
  readonly cycles: number;
  /** Of each cycle, in ns. */
  readonly period: number;
  /** In the order of time. At one time, strobes come first, and all drives then act at once. */
  readonly events: readonly PinEvent[];
  /** Of the file that it was read from. */
  readonly line?: number;
}

export interface PinEvent {
  readonly kind: "drive" | "strobe";
  /** From the start of the cycle, in ns. */
  readonly time: number;
  readonly pins: Int32Array;
  /** A `Level` per pin: one row for all the cycles of the run, or a row per cycle. */
  readonly values: Uint8Array;
}
