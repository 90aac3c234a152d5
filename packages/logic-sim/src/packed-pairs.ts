import { checkedCount, type Pair, X } from "@atspeed/circuit";
import { Kernel } from "./kernel.js";
import { LANES, SCRATCH_BYTES, VALUE_BYTES } from "./lanes.js";

/** Pairs as the simulator holds them, at two bits a value. Plain data, cheap to send to another thread. */
export interface PackedPairs {
  readonly length: number;
  /** Per block of `LANES` pairs, the sources' values under v1 and then under v2. */
  readonly blocks: Uint8Array;
}

/** Packed pairs can be loaded only from a multiple of `LANES` on. */
export type Pairs = readonly Pair[] | PackedPairs;

/** Writes a block of pairs into a kernel's memory as the values of the sources. */
export class Transposer {
  private readonly stride: number;
  private readonly rows: number;
  private readonly scratch: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly width: number,
  ) {
    this.stride = 16 * Math.ceil(width / 16);
    this.rows = kernel.allocate(LANES * this.stride);
    this.scratch = kernel.allocate(SCRATCH_BYTES);
  }

  /** In the lanes left over, every source is unknown. */
  write(pairs: Pairs, first: number, v1: number, v2: number): void {
    if ("blocks" in pairs) return this.copy(pairs, first, [v1, v2]);
    const { kernel, width, stride } = this;
    const count = Math.max(0, Math.min(LANES, pairs.length - first));
    const rows = kernel.bytes(this.rows, LANES * stride).fill(X, count * stride);
    for (const target of [v1, v2]) {
      for (let lane = 0; lane < count; lane++) {
        const vector = target === v1 ? pairs[first + lane].v1 : pairs[first + lane].v2;
        if (!ArrayBuffer.isView(vector))
          throw new TypeError(`the vectors of pair ${first + lane} are not Uint8Arrays`);
        if (vector.length !== width)
          throw new RangeError(`pair ${first + lane} has ${vector.length} values for ${width} sources`);
        rows.set(vector, lane * stride);
      }
      kernel.run.transpose(target, width, this.rows, stride, this.scratch);
    }
  }

  private copy({ length, blocks }: PackedPairs, first: number, targets: readonly number[]): void {
    const size = VALUE_BYTES * this.width;
    if (first % LANES !== 0 || first >= length || blocks.length !== 2 * size * Math.ceil(length / LANES))
      throw new RangeError(`no block of ${this.width} sources starts at packed pair ${first}`);
    targets.forEach((target, frame) => {
      const start = ((2 * first) / LANES + frame) * size;
      this.kernel.bytes(target, size).set(blocks.subarray(start, start + size));
    });
  }
}

/** Packs pairs of `width` sources. */
export class PairPacker {
  private readonly kernel = new Kernel();
  private readonly transposer: Transposer;
  private readonly blockBytes: number;
  private readonly block: number;
  private readonly spare: Uint8Array[] = [];

  constructor(width: number) {
    this.transposer = new Transposer(this.kernel, width);
    this.blockBytes = 2 * VALUE_BYTES * width;
    this.block = this.kernel.allocate(this.blockBytes);
  }

  /** `size` pairs to a slice, each slice when it is asked for. */
  *slices(pairs: readonly Pair[], size: number): Generator<PackedPairs, void> {
    const { block, blockBytes } = this;
    checkedCount("the number of pairs", pairs.length, 0);
    for (let start = 0; start < pairs.length; start += size) {
      const slice = pairs.slice(start, start + size);
      const bytes = blockBytes * Math.ceil(slice.length / LANES);
      const spare = this.spare.pop();
      const blocks = spare?.length === bytes ? spare : new Uint8Array(bytes);
      for (let first = 0; first < slice.length; first += LANES) {
        this.transposer.write(slice, first, block, block + blockBytes / 2);
        blocks.set(this.kernel.bytes(block, blockBytes), (first / LANES) * blockBytes);
      }
      yield { length: slice.length, blocks };
    }
  }

  /** Lets a later slice overwrite this one: touching fresh memory costs more than packing. At most once a slice. */
  recycle({ blocks }: PackedPairs): void {
    this.spare.push(blocks);
  }
}
