import type { Place } from "./errors.js";

/** A growable `Int32Array`: half the size of a plain array, and outside the JavaScript heap. */
export class IntList {
  items = new Int32Array(64);
  length = 0;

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
  readonly kind = new IntList();
  /** The line of the net's driver or, until it has one, of its first use. */
  readonly line = new IntList();
  readonly firstPin = new IntList();
  readonly pinCount = new IntList();
  readonly instance = new IntList();
  readonly port = new IntList();
  readonly pinNet = new IntList();
  readonly pinPort = new IntList();
  /** The nets that have a driver, in order of declaration. */
  readonly driven = new IntList();
  readonly outputs: { name: string; net: number }[] = [];
  readonly instanceNames: string[] = [];
  readonly instanceTypes: string[] = [];
  readonly portIds = new Map<string, number>();
  readonly chains: { net: number; inverted: boolean }[][] = [];

  constructor(readonly file?: string) {}

  placeOf(net: number): Place {
    return { file: this.file, line: this.line.items[net] || undefined };
  }

  /** The draft nets that a gate or flip-flop reads. */
  inputsOf(net: number): Int32Array {
    const first = this.firstPin.items[net];
    return this.pinNet.items.subarray(first, first + this.pinCount.items[net]);
  }
}
