import { type Delays, inversion, type Logic, mixesDirections } from "@atspeed/circuit";
import { type Span, stepForward } from "./timing.js";
import { hasOneInput, PathVariables } from "./variables.js";

/** What one variable adds to a fault's length, with the one-input gates before it. */
export interface VariableDelay {
  /** The directions change places first. */
  readonly swaps: boolean;
  /** Then these are added; -Infinity rules a direction out. */
  readonly rise: number;
  readonly fall: number;
  /** At an XOR or an endpoint the longer direction then stands for both, and these are added to it. */
  readonly merged?: { readonly rise: number; readonly fall: number };
}

export function variableDelays(circuit: Logic, delays: Delays): (variable: number) => VariableDelay {
  const { netCount, firstGate, faninStart, fanin, pinGate, kind } = circuit;
  const variables = new PathVariables(circuit);
  // Per net, the effect of the run of one-input gates that ends in it.
  const inverts = new Uint8Array(netCount);
  const rises = new Float64Array(netCount);
  const falls = new Float64Array(netCount);
  for (let gate = firstGate; gate < netCount; gate++) {
    if (!hasOneInput(circuit, gate)) continue;
    const input = fanin[faninStart[gate]];
    const span = { rise: rises[input], fall: falls[input] };
    stepForward(circuit, delays, faninStart[gate], span);
    inverts[gate] = inverts[input] ^ inversion(kind[gate]);
    rises[gate] = span.rise;
    falls[gate] = span.fall;
  }
  return (variable) => {
    const net = variables.net(variable);
    if (variable < variables.firstPin) {
      if (variable & 1) return { swaps: false, rise: delays.sources.rise[net], fall: -Infinity };
      return { swaps: false, rise: -Infinity, fall: delays.sources.fall[net] };
    }
    const run = { swaps: inverts[net] === 1, rise: rises[net], fall: falls[net] };
    if (variable >= variables.firstEndpoint) {
      run.rise += delays.endpoints.rise[variable - variables.firstEndpoint];
      run.fall += delays.endpoints.fall[variable - variables.firstEndpoint];
      return { ...run, merged: { rise: 0, fall: 0 } };
    }
    const pin = variable - variables.firstPin;
    if (mixesDirections(circuit, pinGate[pin])) {
      return { ...run, merged: { rise: delays.pins.rise[pin], fall: delays.pins.fall[pin] } };
    }
    stepForward(circuit, delays, pin, run);
    if (inversion(kind[pinGate[pin]])) run.swaps = !run.swaps;
    return run;
  };
}

/** Extends the lengths of a path's start by a variable. */
export function addAfter({ swaps, rise, fall, merged }: VariableDelay, span: Span): void {
  const rising = (swaps ? span.fall : span.rise) + rise;
  const falling = (swaps ? span.rise : span.fall) + fall;
  span.rise = merged ? Math.max(rising, falling) + merged.rise : rising;
  span.fall = merged ? Math.max(rising, falling) + merged.fall : falling;
}

/** Extends the lengths of a path's end by the variable before it. */
export function addBefore({ swaps, rise, fall, merged }: VariableDelay, span: Span): void {
  if (merged) span.rise = span.fall = Math.max(span.rise + merged.rise, span.fall + merged.fall);
  const rising = span.rise + rise;
  const falling = span.fall + fall;
  span.rise = swaps ? falling : rising;
  span.fall = swaps ? rising : falling;
}
