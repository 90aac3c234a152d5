// The cells at which the circuit falls short of the chip: their outputs are unknown, and their inputs are not observed.
import { FROM_OUTSIDE, isCombinational, NONE } from "@atspeed/design";
import { type Formula, inputsOf } from "@atspeed/design/logic";
import { bitsOnChains } from "../protocol/chains.js";
import { findClockControllers } from "../protocol/clock-controllers.js";
import { InstanceWalk } from "../protocol/instance-walk.js";
import type { Obstacle } from "../protocol/plan.js";
import type { Driver } from "../protocol/structure.js";
import type { Liveness } from "./liveness.js";

/** What keeps a cell from being tested through. */
export type Blockage =
  Obstacle | "latch" | "black-box" | "loop" | "tri-state" | "no-function" | "undriven" | "clock-as-data";

export interface Blocker {
  readonly cause: Blockage;
  readonly instance: number;
  /** For the causes that lie in a net. */
  readonly net?: number;
  /** It is not always unknown: a bus that floats, a latch that is shut, or a flip-flop that the set-up settles. */
  readonly partly?: boolean;
}

export function findBlockers(live: Liveness): Blocker[] {
  return [...flipFlopBlockers(live), ...latchBlockers(live), ...logicBlockers(live), ...netBlockers(live)];
}

/** The others lie in a net, and their instance only reads it. */
export function liesInCell({ cause }: Blocker): boolean {
  return cause !== "undriven" && cause !== "clock-as-data";
}

function liveOutputs({ flat, nets }: Liveness, instance: number): number[] {
  return flat.cells[instance].outputs
    .map(({ pin }) => flat.netOn(instance, pin))
    .filter((net) => net !== NONE && nets[net] && flat.driver[net] === instance);
}

function* flipFlopBlockers(live: Liveness): Generator<Blocker, void> {
  const { excluded, access } = live.plan;
  for (const [{ instance }, cause] of excluded) {
    if (cause !== "retiming" || liveOutputs(live, instance).length > 0) yield { cause, instance };
  }

  // What the set-up settles is known, but no test can change it or see what it takes. A clock controller is meant so.
  const fastClocks = findClockControllers(live.plan).map(({ fastClock }) => fastClock);
  for (const bit of access.structure.flipFlops) {
    if (!access.settled.levels.has(bit.node)) continue;
    const port = live.plan.clocks.of(bit)?.port;
    if (port === undefined || !fastClocks.includes(access.structure.portName(port)))
      yield { cause: "unscanned", instance: bit.instance, partly: true };
  }
}

function* latchBlockers(live: Liveness): Generator<Blocker, void> {
  const { plan, model } = live;
  const { structure, chains, shifting } = plan.access;
  const latches = structure.bits.filter(({ state }) => state.kind === "latch");
  if (latches.length === 0) return;

  const onChain = bitsOnChains(chains);
  const gateLatches = new Set(
    structure.flipFlops.flatMap((bit) => (shifting?.clocks.of(bit) ?? plan.clocks.of(bit))?.latches ?? []),
  );

  for (const bit of latches) {
    const { instance } = bit;
    const outputs = liveOutputs(live, instance);
    const isKnown = outputs.length > 0 && outputs.every((net) => model.functionOf(net));
    const isWire = isKnown && (model.opensAtRest(bit) || !!plan.capture.definitionOf(bit.node));
    const isLockUp = onChain.has(bit) && (outputs.length === 0 || isKnown);
    const isInGate = outputs.length === 0 && (gateLatches.has(bit) || structure.gatesClock(instance));
    if (!isWire && !isLockUp && !isInGate) yield { cause: "latch", instance, partly: isKnown };
  }
}

function* logicBlockers({ flat, plan, model, nets }: Liveness): Generator<Blocker, void> {
  for (let instance = 0; instance < flat.cells.length; instance++) {
    const cell = flat.cells[instance];
    if (cell.origin === "box") yield { cause: "black-box", instance };
    if (!isCombinational(cell) || cell.pins.length === 1) continue;

    for (const { pin, floats } of cell.outputs) {
      const net = flat.netOn(instance, pin);
      if (net === NONE || !nets[net] || model.functionOf(net) || plan.capture.isPort(net)) continue;

      const cut = model.cuts.get(net);
      if (cut) yield { cause: "loop", instance, net, partly: cut === "constant" };
      else if (floats || flat.contested[net])
        yield { cause: "tri-state", instance, net, partly: !!model.busOf(net) };
      else yield { cause: "no-function", instance, net };
    }
  }
}

function* netBlockers(live: Liveness): Generator<Blocker, void> {
  const { flat, plan, nets } = live;
  for (let net = 0; net < nets.length; net++) {
    const driver = flat.driver[net];
    const isClock = driver === FROM_OUTSIDE && plan.controls.get(net)?.role === "clock";
    if (!nets[net] || (driver !== NONE && !isClock)) continue;
    if (isClock && isShutOff(live, net)) continue;

    // A clock has many users, and the one to name is logic of the circuit.
    const users = plan.access.structure.usersOf(net);
    const isLogic = (user: number): boolean =>
      isCombinational(flat.cells[user]) && liveOutputs(live, user).length > 0;
    const instance = users.find(isLogic) ?? users.at(0);
    if (instance !== undefined) yield { cause: isClock ? "clock-as-data" : "undriven", instance, net };
  }
}

/** Whether held ports keep a clock from all that reads it as data, as a test mode's multiplexer does. */
function isShutOff(live: Liveness, clock: number): boolean {
  const { flat, plan } = live;
  const { structure } = plan.access;
  const reads = (instance: number, formula: Formula | undefined, net: number): boolean =>
    !!formula && inputsOf(plan.capture.residual(instance, formula)).includes(net);

  // Iterating a set also visits what is added on the way.
  const copies = new Set([clock]);
  for (const net of copies) {
    for (const user of structure.usersOf(net)) {
      if (flat.cells[user].states.some(({ data }) => reads(user, data, net))) return false;
      for (const output of liveOutputs(live, user)) {
        const isRead = ({ instance, output: { formula, floats } }: Driver): boolean =>
          reads(instance, formula, net) || reads(instance, floats, net);
        if (plan.capture.wireInto(output)?.node === net) copies.add(output);
        else if (structure.driversOf(output).some(isRead)) return false;
      }
    }
  }
  return !flat.ports.some(({ direction, net }) => direction === "output" && copies.has(net));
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

  for (const { instance } of blockers.filter(liesInCell)) pushInputs(instance);
  for (const { instance, state } of plan.assumed.keys())
    for (const formula of [state.clock, state.clear, state.preset])
      model.pushNets(pending, instance, formula);

  if (pending.length === 0) return [];
  const scanned = new Set([...plan.scanned.keys()].map(({ instance }) => instance));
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

/** Per instance, 1 if an unknown value can reach it under the first vector, or be captured and reach it under the second. */
export function reachedByUnknowns({ flat, plan }: Liveness, blockers: readonly Blocker[]): Uint8Array {
  const isScanned = new Uint8Array(flat.cells.length);
  for (const { instance } of plan.scanned.keys()) isScanned[instance] = 1;

  const walk = new InstanceWalk(plan.access.structure, "forward");
  const sources = blockers.flatMap(({ instance, net }) => [
    instance,
    ...(net === undefined ? walk.beyond(instance) : walk.across(net)),
  ]);
  const first = walk.flood(sources, isScanned);
  const captured = [...plan.scanned.keys()].filter(({ instance }) => first[instance]);
  const second = walk.flood(
    captured.flatMap(({ instance }) => walk.beyond(instance)),
    isScanned,
  );
  return first.map((reached, instance) => reached | second[instance]);
}
