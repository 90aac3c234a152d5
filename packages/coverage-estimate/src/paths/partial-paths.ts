import type { Segment } from "@atspeed/atpg-pdf";
import { inversion, type Logic, mixesDirections, type PathFault, sinkCount } from "@atspeed/circuit";

/** The direction on a net, beside 0 for falling and 1 for rising: past an XOR a fault does not fix it. */
const EITHER = 2;
const DIRECTIONS = 3;

/**
 * A partial path runs from a source or a fan-out branch to the next stem or endpoint, so a path is a chain
 * of them. With the direction on its first net it is a piece, numbered `3 * first pin + direction`. Pieces
 * ascend along every path.
 */
export class PartialPaths {
  constructor(readonly circuit: Logic) {}

  /** The pieces that leave a source or stem, on which the transition has this direction. */
  from(net: number, direction: number): number[] {
    const { fanoutStart, fanout } = this.circuit;
    return Array.from(
      fanout.subarray(fanoutStart[net], fanoutStart[net + 1]),
      (pin) => DIRECTIONS * pin + direction,
    );
  }

  pinsOf(piece: number): number[] {
    const { circuit } = this;
    const pins = [Math.floor(piece / DIRECTIONS)];
    for (let net = circuit.pinGate[pins[0]]; this.runsOn(net); net = circuit.pinGate[pins[pins.length - 1]]) {
      pins.push(circuit.fanout[circuit.fanoutStart[net]]);
    }
    return pins;
  }

  endOf(piece: number): { net: number; direction: number } {
    const { pinGate, kind } = this.circuit;
    const end = { net: -1, direction: piece % DIRECTIONS };
    for (const pin of this.pinsOf(piece)) {
      const gate = (end.net = pinGate[pin]);
      const mixes = mixesDirections(this.circuit, gate);
      end.direction = mixes || end.direction === EITHER ? EITHER : end.direction ^ inversion(kind[gate]);
    }
    return end;
  }

  after(piece: number): number[] {
    const { net, direction } = this.endOf(piece);
    return this.from(net, direction);
  }

  /** Every piece that lies on some route from a source, in ascending order. */
  all(): number[] {
    const pieces = new Set<number>();
    for (let source = 0; source < this.circuit.sourceCount; source++) {
      for (const piece of [...this.from(source, 0), ...this.from(source, 1)]) pieces.add(piece);
    }
    for (const piece of pieces) for (const next of this.after(piece)) pieces.add(next);
    return [...pieces].sort((a, b) => a - b);
  }

  /** The first `count` pieces that can follow this one, nearest first. */
  nearest(piece: number, count: number): number[] {
    const reached = new Set([piece]);
    for (const known of reached) {
      if (reached.size > count) break;
      for (const next of this.after(known)) reached.add(next);
    }
    return [...reached].slice(1, count + 1);
  }

  on({ pins, rising }: PathFault): number[] {
    const pieces: number[] = [];
    for (let at = 0, direction = Number(rising); at < pins.length;) {
      const piece = DIRECTIONS * pins[at] + direction;
      pieces.push(piece);
      at += this.pinsOf(piece).length;
      direction = this.endOf(piece).direction;
    }
    return pieces;
  }

  segmentOf(piece: number): Segment {
    const pins = this.pinsOf(piece);
    const direction = piece % DIRECTIONS;
    return {
      net: this.circuit.fanin[pins[0]],
      pins,
      rising: direction === EITHER ? undefined : direction === 1,
    };
  }

  private runsOn(net: number): boolean {
    return sinkCount(this.circuit, net) === 1 && this.circuit.endpointsOn[net] === 0;
  }
}
