import type { CellOptions } from "@atspeed/design";

/** Ports of the design that also serve the test, for a chip whose list of ports is fixed. */
export interface SharedPins {
  /** The one input that the design gives up: it must be 0 in normal use. */
  readonly testMode: string;
  readonly scanEnable: string;
  /** One of each per chain. */
  readonly scanIns: readonly string[];
  readonly scanOuts: readonly string[];
  /** For a design in which no port clocks a flip-flop. */
  readonly clock?: string;
  /** For a clock controller: the tester's clock, and the input that asks for two fast pulses. */
  readonly slowClock?: string;
  readonly trigger?: string;
  /** Inputs that the tester cannot change. Test cells stand in for them. */
  readonly fixedInputs?: readonly string[];
  /** Outputs that the tester cannot see, such as the enables of pads. They are 0 in test mode, and observed inside. */
  readonly hiddenOutputs?: readonly string[];
}

export interface TestPoint {
  /** A test cell captures the net, or inverts it for all that read it. */
  readonly kind: "observe" | "invert";
  /** By its path, as it is named at its driver. */
  readonly net: string;
}

export interface InsertOptions extends CellOptions {
  /** How many chains to add. Default: one per 500 flip-flops. */
  readonly chains?: number;
  /** Flip-flops to leave as they are, by the path of their instance. `*` stands for any text. */
  readonly exclude?: readonly string[];
  /** Cells not to add, besides those that the library marks. `*` stands for any text. */
  readonly dontUse?: readonly string[];
  /** By default, ports are added. */
  readonly sharedPins?: SharedPins;
  /** Groups of flip-flops that a test can keep shifting, to launch more transitions. Default: up to 8. */
  readonly launchGroups?: number;
  /** Adds a controller that cuts two pulses out of each free-running clock. With shared pins, of the main one. */
  readonly clockController?: boolean;
  readonly testPoints?: readonly TestPoint[];
  readonly onWarning?: (message: string) => void;
}

export function matcher(patterns: readonly string[] = []): (name: string) => boolean {
  const expressions = patterns.map(
    (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`),
  );
  return (name) => expressions.some((expression) => expression.test(name));
}
