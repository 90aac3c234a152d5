// Plans that hold fewer ports than the tests of the logic do.
import { Clocks } from "./clocks.js";
import { givenControls, modeOf } from "./controls.js";
import { planCapture, type ScanPlan } from "./plan.js";
import { NOTHING_SETTLED } from "./setup.js";

/** Frees, one after the other, each port without which every flip-flop keeps its clock and the set-up its effect. */
export function planWithControlsFreed(plan: ScanPlan): ScanPlan | undefined {
  const { access } = plan;
  if (access.chains.length === 0) return undefined;

  const tied = givenControls(access.structure, { ties: access.options.ties });
  let best: ScanPlan | undefined;
  for (const net of access.controls.keys()) {
    if (tied.has(net)) continue;
    const freed = planCapture(access, new Set([...(best?.freed ?? []), net]));
    if (keepsClocks(plan, freed) && keepsSetup(freed) && keepsLoopsStill(plan, freed)) best = freed;
  }
  return best;
}

export function planWithNothingHeld({ access }: ScanPlan): ScanPlan {
  const { structure } = access;
  const controls = givenControls(structure, {});
  const capture = modeOf(structure, controls, "capture");
  return {
    access: {
      structure,
      options: {},
      status: "none",
      controls,
      settled: NOTHING_SETTLED,
      stilled: [],
      chains: [],
    },
    freed: new Set(),
    capture,
    clocks: new Clocks(capture, new Set()),
    controls,
    // As sources, their Q and QN stay each other's complement. As assumed ones, their clocks and resets are observed.
    scanned: new Map(structure.flipFlops.map((bit) => [bit, undefined])),
    excluded: new Map(),
    assumed: new Map(structure.flipFlops.map((bit) => [bit, "clock"])),
    trails: () => false,
  };
}

function keepsClocks(plan: ScanPlan, freed: ScanPlan): boolean {
  const hasSameRests = [...plan.controls].every(
    ([net, { value }]) => freed.freed.has(net) || freed.controls.get(net)?.value === value,
  );
  return (
    hasSameRests &&
    [...plan.scanned].every(([bit, before]) => {
      const after = freed.scanned.get(bit);
      return after && after.port === before?.port && after.falling === before.falling;
    })
  );
}

function keepsSetup({ access, capture }: ScanPlan): boolean {
  return access.structure.bits.every((bit) => !access.settled.levels.has(bit.node) || capture.keeps(bit));
}

function keepsLoopsStill({ access, capture }: ScanPlan, freed: ScanPlan): boolean {
  return access.stilled.every((net) => capture.levelOf(net) === freed.capture.levelOf(net));
}
