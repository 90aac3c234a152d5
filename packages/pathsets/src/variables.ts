import { type Logic, type PathFault, pinCount } from "@atspeed/circuit";

/**
 * How a path delay fault is written as a set of ZDD variables: one for its source and direction, one for
 * each pin that it enters on a gate with several inputs, and one for its endpoint. They ascend along the
 * path, so a walk back from an endpoint builds its diagram bottom-up as it returns.
 */
export class PathVariables {
  readonly firstPin: number;
  readonly firstEndpoint: number;

  constructor(private readonly circuit: Logic) {
    this.firstPin = 2 * circuit.sourceCount;
    this.firstEndpoint = this.firstPin + circuit.fanin.length;
  }

  source(source: number, rising: boolean): number {
    return 2 * source + (rising ? 1 : 0);
  }

  /** -1 on a gate with one input, where a path has no choice. */
  pin(pin: number): number {
    return hasOneInput(this.circuit, this.circuit.pinGate[pin]) ? -1 : this.firstPin + pin;
  }

  endpoint(endpoint: number): number {
    return this.firstEndpoint + endpoint;
  }

  /** The net that a variable's pin or endpoint reads, or its source. */
  net(variable: number): number {
    if (variable < this.firstPin) return variable >> 1;
    if (variable < this.firstEndpoint) return this.circuit.fanin[variable - this.firstPin];
    return this.circuit.endpoints[variable - this.firstEndpoint];
  }

  /** A fault's variables, in ascending order. Throws a `RangeError` if it is not a path of the circuit. */
  encode({ source, pins, endpoint, rising }: PathFault): number[] {
    const { sourceCount, fanin, pinGate, endpoints } = this.circuit;
    const variables = [this.source(source, rising)];
    let net = source < sourceCount ? source : NaN;
    for (const pin of pins ?? []) {
      net = fanin[pin] === net ? pinGate[pin] : NaN;
      if (this.pin(pin) >= 0) variables.push(this.firstPin + pin);
    }
    if (endpoints[endpoint] !== net) throw new RangeError("the fault is not on a path of this circuit");
    variables.push(this.endpoint(endpoint));
    return variables;
  }

  /** The fault with these variables, given in ascending order. */
  decode(variables: readonly number[]): PathFault {
    const { firstGate, faninStart, fanin, endpoints } = this.circuit;
    let at = variables.length - 1;
    const endpoint = variables[at] - this.firstEndpoint;
    const pins: number[] = [];
    for (let net = endpoints[endpoint]; net >= firstGate; net = fanin[pins[pins.length - 1]]) {
      pins.push(hasOneInput(this.circuit, net) ? faninStart[net] : variables[--at] - this.firstPin);
    }
    return { source: variables[0] >> 1, pins: pins.reverse(), endpoint, rising: (variables[0] & 1) === 1 };
  }
}

export function hasOneInput(circuit: Logic, net: number): boolean {
  return pinCount(circuit, net) === 1;
}
