import { Kernel } from "./kernel.js";

/** Reads vectors of one width from their text. */
export class DigitReader {
  private readonly kernel = new Kernel();
  private readonly start: number;
  private readonly values: Uint8Array;

  constructor(width: number) {
    this.start = this.kernel.allocate(width + 16);
    this.values = this.kernel.bytes(this.start, width);
  }

  /** The values of the characters 0, 1, x and X, or `undefined` if there is another. The next call overwrites them. */
  read(digits: Uint8Array): Uint8Array | undefined {
    this.values.set(digits);
    return this.kernel.run.decodeDigits(this.start, this.start + this.values.length)
      ? this.values
      : undefined;
  }
}
