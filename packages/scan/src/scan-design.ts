/** What a tester or a testbench must know of a Verilog design beyond its circuit. Plain data. */
export interface ScanDesign {
  readonly top: string;
  readonly status?: ScanStatus;
  /** One per bit, in the order of the module's header, each bus from its left index. */
  readonly ports: readonly DesignPort[];
  /** Empty when the design has none and full scan is assumed. */
  readonly chains: readonly DesignChain[];
  /** In the order of the circuit's flip-flops. */
  readonly flipFlops: readonly DesignFlipFlop[];
  /** Slow cycles before the first shift. A port that a cycle does not name has its level for shifting, or rests. */
  readonly setup?: readonly SetupCycle[];
  /** Which edge of a clock's pulse launches and captures at speed. By default the first, which leaves its rest. */
  readonly testedEdge?: "leading" | "trailing";
  readonly clockControllers?: readonly ClockController[];
}

/** Logic on the chip that makes the two at-speed pulses of one clock. All three names are ports. */
export interface ClockController {
  /** The tester's clock, which shifts. */
  readonly clock: string;
  /** An `idle-clock` that may run all the time. */
  readonly fastClock: string;
  /** A `held` port. When it leaves its level, the flip-flops of `clock` get two pulses of `fastClock`. */
  readonly trigger: string;
  /** The pulses of `fastClock` that pass before these. */
  readonly wait: number;
}

/**
 * - `chains`: at least one chain works.
 * - `broken`: the design is meant to have scan, and no chain works. Full scan is assumed.
 * - `none`: it has no scan. Full scan is assumed.
 */
export type ScanStatus = "chains" | "broken" | "none";

/** By port name. A pulse leaves the port's `value` and comes back to it. */
export type SetupCycle = ReadonlyMap<string, 0 | 1 | "pulse">;

/**
 * - `data`: an input or output of the circuit, under the same name.
 * - `clock`: rests at `value`, the level before the tested edge, and is pulsed for shift, launch and capture.
 * - `idle-clock`: outside the chosen domain. It rests at `value`, and is pulsed only for shift.
 * - `scan-enable`: `value` for launch and capture, the complement for shift.
 * - `reset`, `held`, `power`: always at `value`.
 * - `scan-in`, `scan-out`: serves a chain and nothing else. A chain may also use a `data` port.
 * - `unused`: nothing in the circuit depends on it.
 */
export type PortRole =
  | "data"
  | "clock"
  | "idle-clock"
  | "scan-enable"
  | "reset"
  | "held"
  | "power"
  | "scan-in"
  | "scan-out"
  | "unused";

export interface DesignPort {
  /** As the circuit and STIL name it: `clk`, `data[3]`. */
  readonly name: string;
  /** The Verilog identifier, without escapes: `clk`, `data`. */
  readonly port: string;
  /** Its index, if the port is a bus. */
  readonly index?: number;
  readonly direction: "input" | "output" | "inout";
  readonly role: PortRole;
  readonly value?: 0 | 1;
  /** For a `data` input that shifting depends on: its level while the chains shift. */
  readonly shiftValue?: 0 | 1;
  /**
   * For a two-way `data` port, which is both an input and an output of the circuit: a further input, made up for it,
   * that is 1 where the tester leaves the port to the chip. The tester drives it under a vector that puts this at 0.
   */
  readonly enable?: number;
}

export interface DesignChain {
  readonly scanIn: string;
  readonly scanOut: string;
  /** One per shift, from the scan input to the scan output. */
  readonly cells: readonly DesignScanCell[];
  /** The scan output shows the complement of the last cell. */
  readonly invertedOut: boolean;
  /**
   * Present on all chains where single vectors are captured by a trailing edge alone. The last shift of a load then
   * stops after its leading edge, with every clock off its rest, and leaves its values in these cells, one per shift.
   * The inputs are applied and the outputs read, and the clocks' return captures. `cells` still gives the unload.
   */
  readonly halfShifted?: readonly DesignScanCell[];
}

export interface DesignScanCell {
  /** The instance's name, with `/` between levels. */
  readonly name: string;
  /**
   * Its net in the circuit. Absent for a cell outside the tested domain, whose response is unknown. To launch by
   * shift, load such a cell with the value that the cell after it is to take.
   */
  readonly flipFlop?: number;
  /** A shift gives it the complement of the cell before it, or of the scan input. */
  readonly inverted: boolean;
}

export interface DesignFlipFlop {
  /** Instance names from the top down, without escapes. For a `reg`, those of its module. */
  readonly instance: readonly string[];
  /** The pins of that instance, or the `reg`, that show its state. */
  readonly outputs: readonly { readonly pin: string; readonly index?: number; readonly inverted: boolean }[];
  /** The pins that its next state depends on during capture, with their nets in the circuit. Empty for a `reg`. */
  readonly inputs: readonly { readonly pin: string; readonly net: number }[];
  /** The port, and its edge, that clocks it. Absent if its clock comes from logic, or it has no clock pin. */
  readonly clock?: { readonly port: string; readonly edge: "rise" | "fall" };
}
