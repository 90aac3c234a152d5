import { InputError } from "@atspeed/circuit";
import { KERNEL } from "../kernel.generated.js";
import type { Literal } from "../model/graph.js";

/** The exports of kernel/index.ts. */
type Routines = Record<
  | ("compareAndSave" | "imitate" | "passOn" | "restore")
  | ("drive" | "levelsIn" | "pack" | "sample" | "unpack")
  | ("evaluateAll" | "readRings" | "writeRings")
  | ("put" | "setGraph" | "setRegisters" | "setScratch" | "settle" | "settleLogic" | "wakeAll")
  | ("spreadSets" | "startSets" | "widen")
  | ("and" | "copy" | "valuesOf"),
  (...numbers: number[]) => number
>;

export const LANES = 128;
/** Bytes of one bit per lane, and of one value per lane. */
export const VECTOR = 16;
export const VALUE = 2 * VECTOR;

const PAGE = 65_536;
/** Addresses are signed in the kernel. */
const MOST_BYTES = 2 ** 31;

let compiled: object | undefined;

/** One instance of the code in kernel/. Its memory is handed out from address 0, as a stack. */
export class Kernel {
  readonly run: Readonly<Routines>;
  /** Views of the whole memory, which any allocation may replace. */
  bytes = new Uint8Array(0);
  words = new Int32Array(0);
  readonly #memory = new WebAssembly.Memory({ initial: 0 });
  #used = 0;

  constructor() {
    compiled ??= new WebAssembly.Module(KERNEL);
    this.run = new WebAssembly.Instance(compiled, { env: { memory: this.#memory } }).exports as Routines;
  }

  /** The address of some bytes, which are 0 only if they were never handed out before. */
  allocate(bytes: number): number {
    const address = this.#used;
    this.#used += VALUE * Math.ceil(bytes / VALUE);
    if (this.#used > MOST_BYTES)
      throw new InputError("the design is too large to simulate", "Split it into blocks");

    if (this.#used > this.bytes.length) {
      const wanted = Math.min(1.25 * this.#used, MOST_BYTES);
      this.#memory.grow(Math.ceil((wanted - this.bytes.length) / PAGE));
      this.bytes = new Uint8Array(this.#memory.buffer);
      this.words = new Int32Array(this.#memory.buffer);
    }
    return address;
  }

  /** Room for values, as the literal of the first. The others follow at steps of 2. */
  allocateValues(count: number): Literal {
    return this.allocate(count * VALUE) / VECTOR;
  }

  store(words: ArrayLike<number>): number {
    const address = this.allocate(4 * words.length);
    this.words.set(words, address / 4);
    return address;
  }

  storeBytes(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.bytes.set(bytes, address);
    return address;
  }

  /** Frees what the work allocates, once it is done. */
  withScratch<Result>(work: () => Result): Result {
    const used = this.#used;
    try {
      return work();
    } finally {
      this.#used = used;
    }
  }

  /** Writes a vector in which just these lanes are set. */
  setLanes(address: number, lanes: readonly number[]): void {
    this.bytes.fill(0, address, address + VECTOR);
    for (const lane of lanes) this.bytes[address + (lane >> 3)] |= 1 << (lane & 7);
  }

  hasLane(address: number, lane: number): boolean {
    return ((this.bytes[address + (lane >> 3)] >> (lane & 7)) & 1) === 1;
  }
}
