import type { Circuit, Delays } from "@atspeed/circuit";
import type { Design, ParseOptions, ScanDesign } from "@atspeed/netlist-io";
import type { Timing } from "@atspeed/timing";

interface DeclaredChain {
  readonly name: string;
  readonly scanIn?: string;
  readonly scanOut?: string;
  readonly length?: number;
}

/** A netlist with all that is known of it. `loadChip` makes one, and every job on a netlist takes one. */
export interface Chip {
  /** The logic between its ports and flip-flops, as the engines see it. */
  readonly circuit: Circuit;
  /** Its ports, clocks and chains. Present for a Verilog netlist. */
  readonly scan?: ScanDesign;
  /** For Verilog and BLIF: its cells, and how it shifts and captures. `circuit` and `scan` are the main capture. */
  readonly flat?: Design["flat"];
  readonly protocol?: Design["protocol"];
  /** The chains that a protocol file declares. `checkChip` compares them with those that were traced. */
  readonly declaredChains?: readonly DeclaredChain[];
  /** Its libraries and the other options with which its netlist was read, to read an edit of it in the same way. */
  readonly readWith?: ParseOptions;
  /** It was loaded with `assumeFullScan`. */
  readonly assumesFullScan?: boolean;
  /** In ns: from the SDF, or else estimated from the libraries when first read. Absent if neither gives any. */
  readonly delays?: Delays;
  /** With an SDC, or with SDF and a period. A path's length under `delays` is then the period less its slack. */
  readonly timing?: Timing;
  /** Of the clock, in the unit of the delays. */
  readonly period?: number;
  /** Of the library cells, in their library's unit. */
  readonly area?: number;
  /** What was found, assumed and left out. */
  readonly notes: readonly string[];
}
