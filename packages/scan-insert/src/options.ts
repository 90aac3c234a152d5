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
  readonly onWarning?: (message: string) => void;
}

export function matcher(patterns: readonly string[] = []): (name: string) => boolean {
  const expressions = patterns.map(
    (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`),
  );
  return (name) => expressions.some((expression) => expression.test(name));
}
