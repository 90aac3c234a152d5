import type { Place } from "./errors.js";

/** A growable `Int32Array`: half the size of a plain array, and outside the JavaScript heap. */
export class IntList {
  items: Int32Array<ArrayBuffer>;
  length = 0;

  /** Room that is never filled takes no memory, while growing leaves as much garbage as the list holds. */
  constructor(room = 0) {
    this.items = new Int32Array(Math.max(room, 16));
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }
}

export const UNDRIVEN = -1;

/** A circuit in the order of its text, with nets numbered by first mention. */
export class Draft {
  readonly names: string[] = [];
  readonly kind: IntList;
  /** The line of the net's driver or, until it has one, of its first use. */
  readonly line: IntList;
  readonly firstPin: IntList;
  readonly pinCount: IntList;
  readonly instance: IntList;
  readonly port: IntList;
  readonly pinNet: IntList;
  readonly pinPort: IntList;
  /** The nets that have a driver, in order of declaration. */
  readonly driven: IntList;
  readonly outputs: { name: string; net: number }[] = [];
  readonly instanceNames: string[] = [];
  readonly instanceTypes: string[] = [];
  readonly portIds = new Map<string, number>();
  readonly chains: { net: number; inverted: boolean }[][] = [];

  constructor(
    readonly file?: string,
    { nets, pins } = { nets: 0, pins: 0 },
  ) {
    this.kind = new IntList(nets);
    this.line = new IntList(nets);
    this.firstPin = new IntList(nets);
    this.pinCount = new IntList(nets);
    this.instance = new IntList(nets);
    this.port = new IntList(nets);
    this.driven = new IntList(nets);
    this.pinNet = new IntList(pins);
    this.pinPort = new IntList(pins);
  }

  placeOf(net: number): Place {
    return { file: this.file, line: this.line.items[net] || undefined };
  }

  /** The draft nets that a gate or flip-flop reads. */
  inputsOf(net: number): Int32Array {
    const first = this.firstPin.items[net];
    return this.pinNet.items.subarray(first, first + this.pinCount.items[net]);
  }
}
