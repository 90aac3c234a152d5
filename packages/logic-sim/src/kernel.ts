import { InputError } from "@atspeed/circuit";
import { KERNEL } from "./kernel.generated.js";

type Routine =
  | "decodeDigits"
  | "setCircuit"
  | "compileSteps"
  | "transpose"
  | "untranspose"
  | "steadySources"
  | "simulate"
  | "setJunctions"
  | "sensitise"
  | "setFanout"
  | "setTrialScratch"
  | "setSites"
  | "detect";

const PAGE = 65_536;
/** Addresses are signed in the kernel. */
const MOST_BYTES = 2 ** 31;

let compiled: object | undefined;

/** One instance of the code in kernel/, with a memory that is handed out and never freed. */
export class Kernel {
  /** Only `decodeDigits` and `detect` return a number. */
  readonly run: Readonly<Record<Routine, (...numbers: number[]) => number>>;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  /** Address 0 stands for "none". */
  private used = 1024;

  constructor() {
    compiled ??= new WebAssembly.Module(KERNEL);
    this.run = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports as Kernel["run"];
  }

  /** The address of zeroed bytes. Views made before this call are void after it. */
  allocate(bytes: number): number {
    const address = this.used;
    this.used += 64 * Math.ceil(bytes / 64);
    if (this.used > MOST_BYTES)
      throw new InputError("the circuit is too large to simulate", "Split it into blocks");
    const missing = this.used - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    return address;
  }

  copy(array: Int32Array | Uint8Array): number {
    const address = this.allocate(array.byteLength);
    this.bytes(address, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return address;
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }

  words(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }
}
