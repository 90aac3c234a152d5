import type { Editor } from "./edit/editor.js";
import type { TestPins } from "./test-pins.js";

export type MendKind =
  | "clock-bypassed"
  | "clock-gate-opened"
  | "edge-turned"
  | "reset-bypassed"
  | "latch-opened"
  | "latch-data-varied"
  | "bus-guarded"
  | "clock-as-data-replaced"
  | "unknown-replaced"
  | "loop-cut"
  | "net-observed"
  | "output-quietened"
  | "clock-controlled"
  | "test-point"
  | "lock-up-latch";

export interface Mend {
  readonly kind: MendKind;
  /** The net or instance, by its path. */
  readonly at: string;
}

/** What the steps of one insertion share. */
export interface Work {
  readonly editor: Editor;
  readonly pins: TestPins;
  /** Whether the flip-flops of an instance, given by its path, are to go on the new chains. */
  readonly isToScan: (instance: string) => boolean;
  /** Whether they are on a chain that the design had before. */
  readonly isScanned: (instance: string) => boolean;
  /** The ports that clock and reset flip-flops in test mode. */
  readonly clockPorts: Set<string>;
  readonly resetPorts: Set<string>;
  readonly mends: Mend[];
  readonly warn: (message: string) => void;
}
