import type { Circuit, TestMode } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import { atSpeedCaptures, type Capture, mainCapture, staticCaptures } from "./captures.js";
import type { Blockage } from "./circuit/blockers.js";
import { type FaultPlace, unblocked, type Unblocked } from "./circuit/variants.js";
import { type Derivation, derive } from "./derivation.js";
import { notesOn } from "./notes.js";
import { siteFinder } from "./pins.js";
import { findAccess } from "./protocol/access.js";
import type { ScanOptions } from "./protocol/options.js";
import { planCapture } from "./protocol/plan.js";
import { Structure } from "./protocol/structure.js";
import { planWithControlsFreed, planWithNothingHeld } from "./protocol/variants.js";
import { blame, type Blame } from "./rules/blame.js";
import { type ScanPath, scanPaths } from "./rules/scan-paths.js";
import type { Violation } from "./rules/violation.js";
import { findViolations } from "./rules/violations.js";
import type { ScanDesign } from "./scan-design.js";

/** How a chip shifts and captures, and the circuit that the engines see under that. */
export interface Protocol {
  /** With the flip-flops of all clocks and both edges. Faults are listed on it, and tested in its captures. */
  readonly circuit: Circuit;
  /** Per instance of the circuit's cell map, its instance in the flat netlist. */
  readonly instances: Int32Array;
  readonly scan: ScanDesign;
  /** What every test must obey, so that no bus is in contention. */
  readonly required: NonNullable<TestMode["required"]>;
  /** Nets of the circuit that the chip does not have, and that carry no faults. */
  readonly madeUpNets: ReadonlySet<number>;
  /** What was found, assumed and left out, as lines for the user. */
  notes(): string[];
  violations(): Violation[];
  /** The chains that work, and then the pieces of those that do not. */
  scanPaths(): ScanPath[];
  /** The captures that together test all of `circuit`, with single vectors or with two pulses. */
  captures(kind: "static" | "at-speed"): Capture[];
  /** All clocks at once, on the edge that most flip-flops take. */
  mainCapture(): Capture;
  /** Undefined if nothing in `circuit` is unknown or unobserved, so that no fault can be blocked. */
  unblocked(): Unblocked | undefined;
  /** The site of `chipPins` that a place in `circuit` is, or -1. */
  siteOf(place: FaultPlace): number;
  /** What is most likely to block the faults of an instance, and whether it does so for certain. */
  blockerOf(instance: number): { cause: Blockage; isCertain: boolean } | undefined;
  /** The level of a net of the netlist during capture, if it has only one. */
  levelOf(net: number): 0 | 1 | undefined;
  /**
   * The protocol in which single-vector tests also set scan enables, resets and the test modes that were found, so
   * that the faults behind those ports can show. Undefined if no such port can be freed safely.
   */
  withControlsFreed(): Protocol | undefined;
  /** No real protocol: all logic is in its circuit, no port is held and every flip-flop is free. */
  withNothingHeld(): Protocol;
}

export function findProtocol(
  flat: FlatNetlist,
  options: ScanOptions & { readonly onWarning?: (message: string) => void } = {},
): Protocol {
  return protocolOf(derive(planCapture(findAccess(new Structure(flat), options)), options.onWarning));
}

function protocolOf(whole: Derivation): Protocol {
  const { circuit, instances, scan, blockers, spareUnknown } = whole;
  const { plan } = whole.live;
  let blamed: Blame | undefined;
  let findSite: Protocol["siteOf"] | undefined;

  return {
    circuit,
    instances,
    scan,
    required: whole.contention.map((net) => ({ net, value: 0 })),
    // A two-way pin has two inputs: the tester's level, and then its release.
    madeUpNets: new Set([
      ...[...whole.releases.values()].flatMap((released) => [released - 1, released]),
      ...(spareUnknown === undefined ? [] : [spareUnknown]),
    ]),
    notes: () => notesOn(whole),
    violations: () => findViolations(whole, (blamed ??= blame(whole))),
    scanPaths: () => scanPaths(plan.access),
    captures: (kind) => (kind === "static" ? staticCaptures(whole) : atSpeedCaptures(whole)),
    mainCapture: () => mainCapture(whole),
    unblocked: () => unblocked(circuit, whole.unseen),
    siteOf: (place) => (findSite ??= siteFinder(whole))(place),
    blockerOf(instance) {
      if (blockers.length === 0) return undefined;
      blamed ??= blame(whole);
      const blocker = blockers[blamed.blocker[instance]];
      return blocker && { cause: blocker.cause, isCertain: blamed.isLost[instance] === 1 };
    },
    levelOf: (net) => plan.capture.levelOf(net),
    withControlsFreed() {
      const freed = planWithControlsFreed(plan);
      return freed && protocolOf(derive(freed));
    },
    withNothingHeld: () => protocolOf(derive(planWithNothingHeld(plan), undefined, true)),
  };
}
