// The definition of a path delay test, as literals of the solver. The source makes its transition. At each gate on
// the path, every side input ends on the non-controlling value, or at an XOR on any known one. A robust test also
// needs it steady, unless the path's own input ends non-controlling. Every search of this package takes its
// conditions from here.
import type { Frames } from "@atspeed/atpg-core";
import {
  controllingValue,
  FREE,
  inversion,
  type Logic,
  mixesDirections,
  NetKind,
  type PathFault,
  pinCount,
  type Sensitization,
  type TestRules,
} from "@atspeed/circuit";
import { not, TRUE } from "@atspeed/sat";

/**
 * The value on which an on-path net ends: 0, 1, or EITHER. Past an XOR it depends on the side inputs, so
 * the fault does not fix it.
 */
export type Ending = number;
export const EITHER = 2;

/** A path's ending on the other side of a gate, in either direction. */
export function endingAcross(circuit: Logic, gate: number, ending: Ending): Ending {
  return ending === EITHER || mixesDirections(circuit, gate)
    ? EITHER
    : ending ^ inversion(circuit.kind[gate]);
}

/** The ending on the net of each pin, then on the last gate's output. */
export function endingsAlong(circuit: Logic, pins: ArrayLike<number>, first: Ending): Ending[] {
  const endings = [first];
  for (let at = 0; at < pins.length; at++)
    endings.push(endingAcross(circuit, circuit.pinGate[pins[at]], endings[at]));
  return endings;
}

/** Per net, 1 if no XOR lies upstream. There, a path and its ending on the net fix the launch direction. */
export function xorFreeNets(circuit: Logic): Uint8Array {
  const free = new Uint8Array(circuit.netCount).fill(1);
  for (let pin = 0; pin < circuit.fanin.length; pin++) {
    const gate = circuit.pinGate[pin];
    if (!free[circuit.fanin[pin]] || mixesDirections(circuit, gate)) free[gate] = 0;
  }
  return free;
}

/** Per net, 1 if an unknown net lies upstream under v2, be it through a flip-flop that captured it. */
function netsAfterUnknowns(circuit: Logic, { origin }: TestRules): Uint8Array {
  const { kind, fanin, pinGate } = circuit;
  const spread = (marks: Uint8Array): Uint8Array => {
    for (let pin = 0; pin < fanin.length; pin++) marks[pinGate[pin]] |= marks[fanin[pin]];
    return marks;
  };
  const underV1 = spread(kind.map((each) => Number(each === NetKind.Unknown)));
  const underV2 = underV1.slice();
  origin.forEach((from, source) => (underV2[source] = from === FREE ? 0 : underV1[from >> 1]));
  return spread(underV2);
}

/** The side inputs of a wide gate are taken so many at a time, or its conditions would be the square of its pins. */
const GROUP = 32;

/** What a pair must do to test a path, gate by gate, as literals to assume. */
export class PathConditions {
  readonly robust: boolean;
  private mayBeUnknown: Uint8Array | undefined;
  private grouped: { clears: number; gates: Map<number, number> } | undefined;
  private given: { clears: number; gates: Map<number, number> } | undefined;

  /** With `leavesX`, the cubes are tests as they stand, and not only once they are filled. */
  constructor(
    readonly frames: Frames,
    sensitization: Sensitization,
    private readonly leavesX = false,
  ) {
    this.robust = sensitization === "robust";
  }

  launch(source: number, ending: Ending, literals: number[]): void {
    literals.push(this.frames.holds(source, 2, ending), this.frames.holds(source, 1, 1 - ending));
  }

  /** The conditions for entering a gate by this pin, where `ending` is that of the pin's net. */
  pass(pin: number, ending: Ending, literals: number[]): void {
    const { circuit } = this.frames;
    const gate = circuit.pinGate[pin];
    if (pinCount(circuit, gate) === 1) return;
    this.carry(circuit.fanin[pin], ending, literals);

    const end = circuit.faninStart[gate + 1];
    for (let side = circuit.faninStart[gate]; side < end;) {
      const startsGroup = side % GROUP === 0 && side + GROUP <= end && (pin < side || pin >= side + GROUP);
      const literal = startsGroup
        ? this.group(pin, side, ending)
        : side === pin
          ? TRUE
          : this.side(pin, side, ending);
      if (literal !== TRUE) literals.push(literal);
      side += startsGroup ? GROUP : 1;
    }
  }

  /** The conditions on `GROUP` side inputs from `first` on, as one literal that all the gate's other pins share. */
  private group(pin: number, first: number, ending: Ending): number {
    const { frames } = this;
    const { solver, circuit, clears } = frames;
    const controlling = controllingValue(circuit.kind[circuit.pinGate[pin]]);
    if (this.robust && controlling >= 0 && ending === EITHER) {
      const open = 1 - controlling;
      const allOpen = solver.and([frames.holds(circuit.fanin[pin], 2, open), this.group(pin, first, open)]);
      return solver.or([this.group(pin, first, controlling), allOpen]);
    }

    if (this.grouped?.clears !== clears) this.grouped = { clears, gates: new Map() };
    const { gates } = this.grouped;
    const key = 3 * first + ending;
    if (!gates.has(key))
      gates.set(
        key,
        solver.and(Array.from({ length: GROUP }, (_, at) => this.side(pin, first + at, ending))),
      );
    return gates.get(key)!;
  }

  /** The condition on one side input. */
  side(pin: number, side: number, ending: Ending): number {
    const { frames, robust } = this;
    const { fanin, kind, pinGate } = frames.circuit;
    const controlling = controllingValue(kind[pinGate[pin]]);
    if (controlling < 0) return robust ? frames.steady(fanin[side]) : this.endsKnown(fanin[side]);
    const open = 1 - controlling;
    if (!robust || ending === open) return frames.holds(fanin[side], 2, open);
    const steady = frames.steadyAt(fanin[side], open);
    if (ending === controlling) return steady;
    // Where both inputs end non-controlling, the side input need not be steady.
    const bothOpen = frames.solver.and([
      frames.holds(fanin[pin], 2, open),
      frames.holds(fanin[side], 2, open),
    ]);
    const literal = frames.solver.or([steady, bothOpen]);
    frames.solver.addLemma(literal, frames.holds(fanin[side], 2, open));
    return literal;
  }

  /** The net ends on 0 or on 1. Otherwise an XOR that it feeds is unknown, and the test can expect nothing. */
  private endsKnown(net: number): number {
    const { frames } = this;
    const { solver } = frames;
    this.mayBeUnknown ??= netsAfterUnknowns(frames.circuit, frames.rules);
    if (!this.mayBeUnknown[net] && !this.leavesX) return TRUE;

    const isOne = frames.holds(net, 2, 1);
    const isKnown = solver.or([frames.holds(net, 2, 0), isOne]);
    return isKnown === TRUE && this.leavesX ? this.givesValue(isOne) : isKnown;
  }

  /** An XOR with a free input rules nothing out, but the solver cannot justify it without giving the literal a value. */
  private givesValue(literal: number): number {
    const { solver, clears } = this.frames;
    if (this.given?.clears !== clears) this.given = { clears, gates: new Map() };
    const { gates } = this.given;
    if (!gates.has(literal)) gates.set(literal, solver.xor(literal, solver.input()));
    return gates.get(literal)!;
  }

  /**
   * What the net does if the transition gets this far. The launch and the side inputs imply it, but saying
   * so lets a part of a path fail before the rest is chosen.
   */
  carry(net: number, ending: Ending, literals: number[]): void {
    const { frames } = this;
    if (ending !== EITHER) literals.push(frames.holds(net, 2, ending));
    if (!this.robust) return;
    if (ending !== 0) literals.push(not(frames.steadyAt(net, 1)));
    if (ending !== 1) literals.push(not(frames.steadyAt(net, 0)));
  }

  /** All that a fault requires, from the endpoint back, so that faults with one suffix start alike. */
  of({ source, pins, rising }: PathFault): number[] {
    const literals: number[] = [];
    this.passAll(pins, Number(rising), literals);
    this.launch(source, Number(rising), literals);
    return literals;
  }

  /** The conditions for consecutive pins, given the ending of the first one's net. The last pin comes first. */
  passAll(pins: ArrayLike<number>, first: Ending, literals: number[]): void {
    const endings = endingsAlong(this.frames.circuit, pins, first);
    for (let at = pins.length - 1; at >= 0; at--) this.pass(pins[at], endings[at], literals);
  }
}
