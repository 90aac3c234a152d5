import { X } from "@atspeed/circuit";
import { DigitReader } from "@atspeed/logic-sim";

/** Vectors share buffers of about this size: one each is slow, and a huge one is slow to send to a thread. */
const SLAB_BYTES = 1 << 17;

/** Turns the digits of one field of a row into a vector in the circuit's order. */
export class Columns {
  /** Digits in the field. */
  readonly width: number;
  readonly #size: number;
  /** Per digit, its place in the vector, or -1 for none. Absent when the field is the whole vector, in order. */
  readonly #places?: Int32Array;
  readonly #isPartial: boolean;
  #slab = new ArrayBuffer(0);
  readonly #spare: Uint8Array[] = [];
  #used = 0;
  readonly #digits: DigitReader;

  constructor(places: Int32Array, size: number) {
    this.width = places.length;
    this.#size = size;
    this.#digits = new DigitReader(this.width);
    this.#isPartial = places.filter((place) => place >= 0).length < size;
    if (this.#isPartial || places.some((place, index) => place !== index)) this.#places = places;
  }

  /** The field at `start`, or `undefined` if one of its bytes is not a value. Unnamed places are `X`. */
  read(bytes: Uint8Array, start: number): Uint8Array | undefined {
    const values = this.#digits.read(bytes.subarray(start, start + this.width));
    if (!values) return undefined;
    const vector = this.#spare.pop() ?? this.#allocate();
    const places = this.#places;
    if (places) {
      if (this.#isPartial) vector.fill(X);
      for (let at = 0; at < places.length; at++) vector[places[at]] = values[at];
    } else vector.set(values);
    return vector;
  }

  /** Takes back a vector that `read` gave, to be overwritten. */
  recycle(vector: Uint8Array): void {
    this.#spare.push(vector);
  }

  #allocate(): Uint8Array {
    const size = this.#size;
    if (this.#used + size > this.#slab.byteLength) {
      this.#slab = new ArrayBuffer(Math.max(size, Math.min(SLAB_BYTES, 256 * size)));
      this.#used = 0;
    }
    this.#used += size;
    return new Uint8Array(this.#slab, this.#used - size, size);
  }
}
