// The cells at which the circuit falls short of the chip: their outputs are unknown, and their inputs are not observed.
import { FROM_OUTSIDE, isCombinational, NONE } from "@atspeed/design";
import type { Obstacle } from "../protocol/plan.js";
import type { Liveness } from "./liveness.js";

/** What keeps a cell from being tested through. */
export type Blockage =
  Obstacle | "latch" | "black-box" | "loop" | "tri-state" | "no-function" | "undriven" | "clock-as-data";

export interface Blocker {
  readonly cause: Blockage;
  readonly instance: number;
  /** For the causes that lie in a net. */
  readonly net?: number;
  /** It is unknown only at times: a bus that floats, or a latch that is shut. */
  readonly partly?: boolean;
}

export function findBlockers(live: Liveness): Blocker[] {
  const { flat, plan, model, nets } = live;
  const { structure, chains } = plan.access;
  const blockers: Blocker[] = [];
  const onChain = new Set(chains.flatMap(({ stages }) => stages.map(({ bit }) => bit.instance)));
  const liveOutputs = (instance: number): number[] =>
    flat.cells[instance].outputs
      .map(({ pin }) => flat.netOn(instance, pin))
      .filter((net) => net !== NONE && nets[net] && flat.driver[net] === instance);

  for (const [{ instance }, cause] of plan.excluded) {
    if (cause !== "retiming" || liveOutputs(instance).length > 0) blockers.push({ cause, instance });
  }

  const gateLatches = new Set(
    structure.flipFlops.flatMap(
      (bit) => plan.access.shifting?.clocks.of(bit)?.latches ?? plan.clocks.of(bit)?.latches ?? [],
    ),
  );
  for (const bit of structure.bits) {
    const { instance, state } = bit;
    if (state.kind !== "latch") continue;
    const outputs = liveOutputs(instance);
    const isKnown = outputs.length > 0 && outputs.every((net) => model.functionOf(net));
    const isWire = isKnown && (model.opensAtRest(bit) || !!plan.capture.definitionOf(bit.node));
    const servesScan =
      outputs.length === 0 && (onChain.has(instance) || gateLatches.has(bit) || live.gatesClock(instance));
    if (!isWire && !servesScan) blockers.push({ cause: "latch", instance, partly: isKnown });
  }

  flat.cells.forEach((cell, instance) => {
    if (cell.origin === "box") return void blockers.push({ cause: "black-box", instance });
    if (!isCombinational(cell) || cell.pins.length === 1) return;

    for (const { pin, floats } of cell.outputs) {
      const net = flat.netOn(instance, pin);
      if (net === NONE || !nets[net] || model.functionOf(net) || plan.capture.isPort(net)) continue;
      const cause = model.cuts.has(net)
        ? "loop"
        : floats || flat.contested[net]
          ? "tri-state"
          : "no-function";
      blockers.push({
        cause,
        instance,
        net,
        partly: !!model.busOf(net) || model.cuts.get(net) === "constant",
      });
    }
  });

  nets.forEach((isLive, net) => {
    if (!isLive || (flat.driver[net] !== NONE && flat.driver[net] !== FROM_OUTSIDE)) return;
    const cause =
      flat.driver[net] === NONE
        ? "undriven"
        : plan.controls.get(net)?.role === "clock"
          ? "clock-as-data"
          : undefined;
    const instance = cause && structure.usersOf(net).at(0);
    if (cause && instance !== undefined) blockers.push({ cause, instance, net });
  });
  return blockers;
}

/**
 * The nets of the circuit whose values matter to the chip in a way that no endpoint shows: they reach a blocker,
 * or a clock or reset that is only assumed to be under control, perhaps through logic that the circuit leaves out.
 */
export function unseenNets(live: Liveness, blockers: readonly Blocker[]): number[] {
  const { flat, plan, model } = live;
  const pending: number[] = [];
  const pushInputs = (instance: number): void => {
    const { pins, outputs, origin } = flat.cells[instance];
    pins.forEach((_, pin) => {
      if (origin === "box" || !outputs.some((output) => output.pin === pin))
        pending.push(flat.netOn(instance, pin));
    });
  };

  for (const { cause, instance } of blockers)
    if (cause !== "undriven" && cause !== "clock-as-data") pushInputs(instance);
  for (const { instance, state } of plan.assumed.keys())
    for (const formula of [state.clock, state.clear, state.preset])
      model.pushNets(pending, instance, formula);

  const scanned = new Map([...plan.scanned.keys()].map((bit) => [bit.instance, bit]));
  const [seen, unseen] = [new Set<number>(), [] as number[]];
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (net === NONE || seen.has(net)) continue;
    seen.add(net);
    const driver = flat.driver[net];
    if (live.nets[net] || scanned.has(driver)) unseen.push(net);
    else if (driver >= 0) pushInputs(driver);
  }
  return unseen;
}
