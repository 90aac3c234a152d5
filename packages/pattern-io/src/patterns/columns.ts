import { X } from "@atspeed/circuit";

const FOUR_ZERO_DIGITS = 0x30303030;
const FOUR_LOW_BITS = 0x01010101;
/** Vectors share buffers of about this size: one each is slow, and a huge one is slow to send to a thread. */
const SLAB_BYTES = 1 << 17;

const NOT_A_VALUE = 0x80;
const VALUE_OF = new Uint8Array(256).fill(NOT_A_VALUE);
for (const [digit, value] of Object.entries({ "0": 0, "1": 1, x: X, X }))
  VALUE_OF[digit.charCodeAt(0)] = value;

/** Turns the digits of one field of a row into a vector in the circuit's order. */
export class Columns {
  /** Digits in the field. */
  readonly width: number;
  readonly #size: number;
  /** Per digit, its place in the vector. Absent when the field is the whole vector, in order. */
  readonly #places?: Int32Array;
  #slab = new ArrayBuffer(0);
  #slabView = new DataView(this.#slab);
  #used = 0;

  constructor(places: Int32Array, size: number) {
    this.width = places.length;
    this.#size = size;
    if (places.length < size || places.some((place, index) => place !== index)) this.#places = places;
  }

  /** The field at `start`, or `undefined` if one of its bytes is not a value. Unnamed places are `X`. */
  read(bytes: Uint8Array, view: DataView, start: number): Uint8Array | undefined {
    const offset = this.#allocate();
    const vector = new Uint8Array(this.#slab, offset, this.#size);
    const [places, width] = [this.#places, this.width];
    let seen = 0;
    if (places) {
      if (width < this.#size) vector.fill(X);
      for (let at = 0; at < width; at++) seen |= vector[places[at]] = VALUE_OF[bytes[start + at]];
    } else {
      const done = copyBinaryDigits(view, start, this.#slabView, offset, width & ~7);
      for (let at = done; at < width; at++) seen |= vector[at] = VALUE_OF[bytes[start + at]];
    }
    return seen & NOT_A_VALUE ? undefined : vector;
  }

  #allocate(): number {
    const stride = (this.#size + 15) & ~15;
    if (this.#used + stride > this.#slab.byteLength) {
      this.#slab = new ArrayBuffer(Math.max(stride, Math.min(SLAB_BYTES, 256 * stride)));
      this.#slabView = new DataView(this.#slab);
      this.#used = 0;
    }
    this.#used += stride;
    return this.#used - stride;
  }
}

/** Converts eight digits a step for as long as all are 0 or 1, and returns how many it did. */
function copyBinaryDigits(
  from: DataView,
  start: number,
  to: DataView,
  offset: number,
  count: number,
): number {
  for (let at = 0; at < count; at += 8) {
    const low = from.getInt32(start + at, true) ^ FOUR_ZERO_DIGITS;
    const high = from.getInt32(start + at + 4, true) ^ FOUR_ZERO_DIGITS;
    if ((low | high) & ~FOUR_LOW_BITS) return at;
    to.setInt32(offset + at, low, true);
    to.setInt32(offset + at + 4, high, true);
  }
  return count;
}
