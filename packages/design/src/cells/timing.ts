/** A time in ns, from the transition time at the pin that starts the arc (ns) and the output's load (pF). */
export type TimingTable = (slew: number, load: number) => number;

/** Indexed by direction: rise, then fall. */
export type ByEdge<T> = readonly [T, T];

export interface TimingArc {
  readonly from: number;
  readonly to: number;
  /** Whether the output follows the input, opposes it, or may do either. */
  readonly sense: "positive" | "negative" | "either";
  /** From a clock edge, which is taken as ideal. */
  readonly clocked: boolean;
  readonly delay: ByEdge<TimingTable | undefined>;
  readonly slew: ByEdge<TimingTable | undefined>;
}

export interface CellTiming {
  readonly arcs: readonly TimingArc[];
  /** The library's unit of time, in ns. Constraints are written in it. Default 1. */
  readonly timeUnit?: number;
  /** Per pin, in pF. */
  readonly capacitance: readonly ByEdge<number>[];
  /** Functions of the data pin's transition time. */
  readonly setups: readonly { readonly pin: number; readonly time: ByEdge<TimingTable | undefined> }[];
}
