// The ways in which tests are applied to a chip. Each capture is one object for the chip's lifetime, so that a test
// set and a reader can agree on them by identity.
import type { TestSet as AppliedTests, TestedDesign, TestGroup } from "@atspeed/pattern-io";
import type { Capture, Protocol } from "@atspeed/scan";
import type { Chip } from "../chip/chip.js";
import { appliedPairs, type TestSet } from "./test-set.js";

/** The captures in which tests also set resets, scan enables and test modes. They have a circuit of their own. */
interface ControlCaptures {
  readonly protocol: Protocol;
  readonly captures: readonly TestedDesign[];
}

interface Captures {
  readonly main: TestedDesign;
  readonly static: readonly TestedDesign[];
  readonly atSpeed: readonly TestedDesign[];
  controls?: ControlCaptures | null;
}

const CONTROLS = "controls:";
const known = new WeakMap<Chip["circuit"], Captures>();

export function hasChains({ protocol, scan }: Chip): boolean {
  return !!protocol && !!scan?.chains.length;
}

/** Those that test the logic. All have the sources, endpoints and fault ids of the chip's circuit. */
export function capturesOf(chip: Chip): Captures {
  let captures = known.get(chip.circuit);
  if (captures) return captures;

  const { circuit, scan, flat, protocol } = chip;
  const main = { name: "main", circuit, scan, flat };
  const named = (kind: "static" | "at-speed"): TestedDesign[] => {
    if (!protocol || !hasChains(chip)) return [main];
    const all = protocol.captures(kind);
    const isMain = (capture: Capture): boolean => all.length === 1 && capture.circuit === circuit;
    return all.map((capture) =>
      isMain(capture) ? main : { ...capture, name: `${kind}:${capture.name}`, flat },
    );
  };

  captures = { main, static: named("static"), atSpeed: named("at-speed") };
  known.set(circuit, captures);
  return captures;
}

export function controlCapturesOf(chip: Chip): ControlCaptures | undefined {
  const captures = capturesOf(chip);
  if (captures.controls === undefined) {
    const protocol = hasChains(chip) ? chip.protocol?.withControlsFreed() : undefined;
    const named = protocol
      ?.captures("static")
      .map((capture) => ({ ...capture, name: CONTROLS + capture.name, flat: chip.flat }));
    captures.controls = protocol && named ? { protocol, captures: named } : null;
  }
  return captures.controls ?? undefined;
}

export function setsControls({ capture }: TestGroup): boolean {
  return !!capture.name?.startsWith(CONTROLS);
}

/** The main capture first. No two have one name. */
export function allCaptures(chip: Chip): TestedDesign[] {
  const { main, static: still, atSpeed } = capturesOf(chip);
  return [...new Set([main, ...still, ...atSpeed, ...(controlCapturesOf(chip)?.captures ?? [])])];
}

export function groupOf(
  capture: TestedDesign,
  { pairs, mode, isStatic }: Omit<TestSet, "applied">,
): TestGroup {
  const { launch = "enhanced", inputLaunch, maskOutputs } = mode;
  return { capture, launch: isStatic ? "static" : launch, inputLaunch, maskOutputs, pairs };
}

/** A set that does not say otherwise is applied in the main capture, after a test of the chains if there are any. */
export function appliedTests(chip: Chip, tests: TestSet): AppliedTests {
  const pairs = appliedPairs(chip, tests);
  return (
    tests.applied ?? {
      groups: [groupOf(capturesOf(chip).main, { ...tests, pairs })],
      chainTest: hasChains(chip),
    }
  );
}
