import { inversion, type Logic, mixesDirections, type PathFault } from "@atspeed/circuit";
import { EITHER, type Ending, endingAcross, type PathConditions } from "../conditions.js";
import type { Lengths } from "./lengths.js";

/** A part of a path. */
export interface Segment {
  /** Its first net. */
  readonly net: number;
  /** Consecutive pins that follow it. */
  readonly pins?: readonly number[];
  /** The endpoint at which it then stops, if it does. */
  readonly endpoint?: number;
  /** The direction on `net`. Default: either. */
  readonly rising?: boolean;
}

/**
 * A path under construction, as its last move. It grows forwards from where it must run through until it
 * has an endpoint, then backwards until it has a launch.
 */
export interface PartialPath {
  readonly parent?: PartialPath;
  readonly level: number;
  readonly move: "start" | "forward" | "end" | "back" | "direction";
  /** The pin of a forward or back move, or the endpoint. */
  readonly choice: number;
  /** The net at the growing end, and the path's ending there. */
  readonly net: number;
  readonly ending: Ending;
  /**
   * By the direction on that net: the length up to it while the path grows forwards, and from it on while it
   * grows backwards. Through an XOR it is the longer of the two possibilities.
   */
  readonly rise: number;
  readonly fall: number;
  /** No fault that completes this path is longer. */
  readonly bound: number;
  /** The solver has shown that none of those is testable. */
  refuted?: boolean;
}

type Sums = Pick<PartialPath, "rise" | "fall">;

/** The ways to start and to extend a partial path, with their length bounds and their conditions. */
export class PathMoves {
  private readonly circuit: Logic;

  constructor(
    readonly conditions: PathConditions,
    private readonly lengths: Lengths,
    private readonly xorFree: Uint8Array,
  ) {
    this.circuit = conditions.frames.circuit;
  }

  starts(through?: Segment): PartialPath[] {
    if (!through) {
      return Array.from(this.circuit.endpoints, (net, endpoint) =>
        this.end(this.start(net, EITHER), endpoint),
      );
    }
    const { net, pins = [], endpoint, rising } = through;
    const endings = rising !== undefined ? [Number(rising)] : this.xorFree[net] ? [0, 1] : [EITHER];
    return endings.map((ending) => {
      const path = pins.reduce((before, pin) => this.forward(before, pin), this.start(net, ending));
      return endpoint === undefined ? path : this.end(path, endpoint);
    });
  }

  isWhole({ move, net, ending }: PartialPath): boolean {
    return move !== "start" && move !== "forward" && net < this.circuit.sourceCount && ending !== EITHER;
  }

  extensions(path: PartialPath): PartialPath[] {
    const { faninStart, fanoutStart, fanout, endpoints, endpointsOn } = this.circuit;
    const { net } = path;
    const next: PartialPath[] = [];
    if (path.move === "start" || path.move === "forward") {
      for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++)
        next.push(this.forward(path, fanout[at]));
      for (let left = endpointsOn[net], endpoint = -1; left > 0; left--) {
        next.push(this.end(path, (endpoint = endpoints.indexOf(net, endpoint + 1))));
      }
    } else if (path.ending === EITHER && this.xorFree[net]) {
      for (const ending of [0, 1]) next.push(this.child(path, "direction", -1, net, ending, path));
    } else {
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
        const ending = endingAcross(this.circuit, net, path.ending);
        next.push(this.child(path, "back", pin, this.circuit.fanin[pin], ending, this.before(pin, path)));
      }
    }
    return next;
  }

  /** What the last move adds to the conditions of the moves before it. */
  literalsOf(path: PartialPath): number[] {
    const { conditions } = this;
    const literals: number[] = [];
    if (path.move === "forward") conditions.pass(path.choice, path.parent!.ending, literals);
    else if (path.move === "back") conditions.pass(path.choice, path.ending, literals);
    else if (path.move !== "end") conditions.carry(path.net, path.ending, literals);
    if (this.isWhole(path)) conditions.launch(path.net, path.ending, literals);
    return literals;
  }

  faultOf(whole: PartialPath): PathFault {
    const [front, back]: number[][] = [[], []];
    let endpoint = -1;
    for (let path: PartialPath | undefined = whole; path; path = path.parent) {
      if (path.move === "back") front.push(path.choice);
      else if (path.move === "forward") back.push(path.choice);
      else if (path.move === "end") endpoint = path.choice;
    }
    return { source: whole.net, pins: front.concat(back.reverse()), endpoint, rising: whole.ending === 1 };
  }

  private start(net: number, ending: Ending): PartialPath {
    const { rise, fall } = this.lengths.arrival;
    return this.child(undefined, "start", -1, net, ending, { rise: rise[net], fall: fall[net] });
  }

  private forward(path: PartialPath, pin: number): PartialPath {
    const gate = this.circuit.pinGate[pin];
    const { rise, fall } = this.across(gate, path);
    const { pins } = this.lengths.delays;
    const sums = { rise: rise + pins.rise[pin], fall: fall + pins.fall[pin] };
    return this.child(path, "forward", pin, gate, endingAcross(this.circuit, gate, path.ending), sums);
  }

  /** Turns round: the growing end goes back to the start, with the length from there to the endpoint. */
  private end(path: PartialPath, endpoint: number): PartialPath {
    const { endpoints } = this.lengths.delays;
    let sums: Sums = { rise: endpoints.rise[endpoint], fall: endpoints.fall[endpoint] };
    let start = path;
    for (; start.parent; start = start.parent) sums = this.before(start.choice, sums);
    return this.child(path, "end", endpoint, start.net, start.ending, sums);
  }

  private before(pin: number, after: Sums): Sums {
    const { rise, fall } = this.lengths.delays.pins;
    return this.across(this.circuit.pinGate[pin], {
      rise: after.rise + rise[pin],
      fall: after.fall + fall[pin],
    });
  }

  private across(gate: number, { rise, fall }: Sums): Sums {
    if (mixesDirections(this.circuit, gate))
      return { rise: Math.max(rise, fall), fall: Math.max(rise, fall) };
    return inversion(this.circuit.kind[gate]) ? { rise: fall, fall: rise } : { rise, fall };
  }

  private child(
    parent: PartialPath | undefined,
    move: PartialPath["move"],
    choice: number,
    net: number,
    ending: Ending,
    sums: Sums,
  ): PartialPath {
    const rise = ending === 0 ? -Infinity : sums.rise;
    const fall = ending === 1 ? -Infinity : sums.fall;
    const rest = move === "start" || move === "forward" ? this.lengths.remaining : this.lengths.arrival;
    const bound = Math.max(rise + rest.rise[net], fall + rest.fall[net]);
    const level = parent ? parent.level + 1 : 0;
    return { parent, level, move, choice, net, ending, rise, fall, bound, refuted: false };
  }
}
