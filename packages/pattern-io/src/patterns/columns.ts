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
  readonly #spare: Uint8Array[] = [];
  #used = 0;
  /** The slab that was last written. */
  #buffer: ArrayBufferLike = this.#slab;
  #words = new Int32Array(this.#buffer);

  constructor(places: Int32Array, size: number) {
    this.width = places.length;
    this.#size = size;
    if (places.length < size || places.some((place, index) => place !== index)) this.#places = places;
  }

  /** The field at `start`, or `undefined` if one of its bytes is not a value. Unnamed places are `X`. */
  read(bytes: Uint8Array, view: DataView, start: number): Uint8Array | undefined {
    const vector = this.#spare.pop() ?? this.#allocate();
    const places = this.#places;
    const { width } = this;
    let seen = 0;
    if (places) {
      if (width < this.#size) vector.fill(X);
      for (let at = 0; at < width; at++) seen |= vector[places[at]] = VALUE_OF[bytes[start + at]];
    } else {
      if (vector.buffer !== this.#buffer) this.#words = new Int32Array((this.#buffer = vector.buffer));
      const whole = width & ~15;
      const done = copyBinaryDigits(view, start, this.#words, vector.byteOffset >> 2, whole >> 2) ? whole : 0;
      for (let at = done; at < width; at++) seen |= vector[at] = VALUE_OF[bytes[start + at]];
    }
    return seen & NOT_A_VALUE ? undefined : vector;
  }

  /** Takes back a vector that `read` gave, to be overwritten. */
  recycle(vector: Uint8Array): void {
    this.#spare.push(vector);
  }

  #allocate(): Uint8Array {
    const stride = (this.#size + 15) & ~15;
    if (this.#used + stride > this.#slab.byteLength) {
      this.#slab = new ArrayBuffer(Math.max(stride, Math.min(SLAB_BYTES, 256 * stride)));
      this.#used = 0;
    }
    this.#used += stride;
    return new Uint8Array(this.#slab, this.#used - stride, this.#size);
  }
}

/** Converts sixteen digits a step into `count` words. False if some digit is neither 0 nor 1. */
function copyBinaryDigits(
  from: DataView,
  start: number,
  to: Int32Array,
  first: number,
  count: number,
): boolean {
  let seen = 0;
  for (let at = first, digit = start; at < first + count; at += 4, digit += 16) {
    seen |= to[at] = from.getInt32(digit, true) ^ FOUR_ZERO_DIGITS;
    seen |= to[at + 1] = from.getInt32(digit + 4, true) ^ FOUR_ZERO_DIGITS;
    seen |= to[at + 2] = from.getInt32(digit + 8, true) ^ FOUR_ZERO_DIGITS;
    seen |= to[at + 3] = from.getInt32(digit + 12, true) ^ FOUR_ZERO_DIGITS;
  }
  return (seen & ~FOUR_LOW_BITS) === 0;
}
