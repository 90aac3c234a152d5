import { type Delays, inversion, type Logic, mixesDirections, type RiseFall } from "@atspeed/circuit";

/** Lengths by the direction in which a net changes; -Infinity for a direction that cannot occur. */
export interface Span {
  rise: number;
  fall: number;
}

function turn(circuit: Logic, gate: number, span: Span): void {
  const { rise, fall } = span;
  if (mixesDirections(circuit, gate)) span.rise = span.fall = Math.max(rise, fall);
  else if (inversion(circuit.kind[gate])) {
    span.rise = fall;
    span.fall = rise;
  }
}

/** Turns the lengths up to the net that a pin reads into those up to its gate's output. */
export function stepForward(circuit: Logic, { pins }: Delays, pin: number, span: Span): void {
  turn(circuit, circuit.pinGate[pin], span);
  span.rise += pins.rise[pin];
  span.fall += pins.fall[pin];
}

/** Turns the lengths from a gate's output onwards into those from the net that its pin reads. */
export function stepBack(circuit: Logic, { pins }: Delays, pin: number, span: Span): void {
  span.rise += pins.rise[pin];
  span.fall += pins.fall[pin];
  turn(circuit, circuit.pinGate[pin], span);
}

export function unreached(size: number): RiseFall {
  return { rise: new Float64Array(size).fill(-Infinity), fall: new Float64Array(size).fill(-Infinity) };
}

export function longestWith(table: RiseFall, net: number, span: Span): number {
  return Math.max(table.rise[net] + span.rise, table.fall[net] + span.fall);
}

export function spanAt({ rise, fall }: RiseFall, index: number): Span {
  return { rise: rise[index], fall: fall[index] };
}

export function raise({ rise, fall }: RiseFall, net: number, span: Span): void {
  rise[net] = Math.max(rise[net], span.rise);
  fall[net] = Math.max(fall[net], span.fall);
}
