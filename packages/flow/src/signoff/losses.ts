// Why a fault that some mode could show is not detected, and what would win it back.
import type { Blockage, Protocol } from "@atspeed/scan";
import type { FaultStatus } from "../faults/counts.js";
import type { PinFaultId, PinFaults } from "./pin-faults.js";

export type LossCause =
  | Blockage
  | "aborted"
  | "untargeted"
  | "undetected"
  | "test-mode"
  | "control-pin"
  | "assumed-scan"
  | "timing";

export const LOSSES: Readonly<Record<LossCause, { readonly words: string; readonly remedy: string }>> = {
  aborted: { words: "searches that gave up", remedy: "raise `effort`, or allow more time" },
  untargeted: {
    words: "faults that were never tried",
    remedy: "let the run go on for longer, or on all faults",
  },
  undetected: { words: "faults that these tests miss", remedy: "generate tests with `topUp`" },
  "test-mode": {
    words: "held ports and the launch mode",
    remedy: "lift `ties` and `constraints`, or try `inputLaunch`",
  },
  "control-pin": {
    words: "clock, reset and scan pins that no test shows",
    remedy: "review the list of lost pins",
  },
  "assumed-scan": { words: "clock, reset or scan pins with no chain to test them", remedy: "insert scan" },
  timing: {
    words: "paths that need not settle in one period",
    remedy: "review the exceptions of `sdc`, or give a longer `period`",
  },
  clock: { words: "flip-flops with no test clock", remedy: "bypass the clock logic in test mode" },
  reset: { words: "flip-flops with an uncontrolled reset", remedy: "gate the resets with a test mode" },
  unscanned: { words: "flip-flops on no chain", remedy: "stitch every flip-flop into a chain" },
  domain: {
    words: "paths between clocks or edges",
    remedy: "leave out `domains`, and test between clocks with stuck-at tests",
  },
  overwritten: {
    words: "cells before a trailing-edge cell",
    remedy: "put trailing-edge cells first on their chain",
  },
  retiming: {
    words: "retiming flip-flops that logic reads",
    remedy: "give the logic scan cells of its own",
  },
  latch: { words: "latches", remedy: "hold the latches open in test mode" },
  "black-box": { words: "black boxes", remedy: "bypass or wrap the black boxes in test mode" },
  loop: { words: "combinational loops", remedy: "open the loops in test mode" },
  "tri-state": { words: "tri-state buses", remedy: "use multiplexers" },
  "no-function": { words: "cells with no function", remedy: "use a library that describes every cell" },
  undriven: { words: "nets with no driver", remedy: "drive or tie every net" },
  "clock-as-data": { words: "clocks used as data", remedy: "select another signal in test mode" },
};

/** `status` is the fault's in the circuit, where the circuit has it. */
export function causeOf(
  protocol: Protocol,
  faults: PinFaults,
  fault: PinFaultId,
  status?: FaultStatus,
): LossCause {
  if (status === "aborted" || status === "untargeted") return status;

  const { flat } = faults;
  const instance = faults.instancesAt(fault).find((each) => protocol.blockerOf(each));
  const blocker = instance === undefined ? undefined : protocol.blockerOf(instance);
  // With no cell to blame, what is unknown is another clock's flip-flop, what the test mode leaves open, or an open pin.
  if (status === "blocked" && blocker) return blocker.cause;
  if (status === "blocked" && protocol.madeUpNets.size > 0) return "domain";
  if (status === "blocked") return protocol.scan.status === "chains" ? "test-mode" : "undriven";
  if (blocker?.isCertain && faults.instancesAt(fault).length === 1) return blocker.cause;
  if (!status && blocker?.cause === "loop" && flat.cells[instance!].states.length === 0) return "loop";
  if (status) return status === "untestable" ? "test-mode" : "undetected";
  return protocol.scan.status === "chains" || protocol.circuit.flipFlopCount === 0
    ? "control-pin"
    : "assumed-scan";
}
