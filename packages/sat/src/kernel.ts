import { KERNEL } from "./kernel.generated.js";

/** The exports of kernel/index.ts. */
type Routine =
  | "addLemma"
  | "assertLiteral"
  | "assumeChecked"
  | "assumptionAt"
  | "backtrack"
  | "clear"
  | "conjoin"
  | "countVariables"
  | "dropTo"
  | "input"
  | "isImplied"
  | "isInModel"
  | "isXorGate"
  | "listFailed"
  | "listNeeded"
  | "listOperands"
  | "readDepth"
  | "readRefutedDepth"
  | "spend"
  | "readTicks"
  | "beginRoutes"
  | "startWalk"
  | "walkOn"
  | "endRoutes"
  | "listFound"
  | "listHard"
  | "listUnwalked"
  | "readTrailSize"
  | "replyAt"
  | "retractTo"
  | "search"
  | "setPhase"
  | "simulateReply"
  | "stage"
  | "trailAt"
  | "xor";

let compiled: object | undefined;

function abort(message: number): never {
  // Only the allocator gives a message.
  throw new RangeError(
    message
      ? "the problem is too large for the solver"
      : "a literal is not of this solver, or an edge not of a graph without cycles",
  );
}

/** One instance of the code in kernel/, which is one solver, with a memory of its own. */
export class Kernel {
  readonly run: Readonly<Record<Routine, (...numbers: number[]) => number>>;
  /** The clock as last read. Callers look at it far more often than it moves. */
  ticks = 0;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private all = new Int32Array(0);

  constructor() {
    compiled ??= new WebAssembly.Module(KERNEL);
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory, abort } });
    this.run = exports as Kernel["run"];
  }

  readClock(): void {
    this.ticks = this.run.readTicks();
  }

  /** A view, which is void once a routine has made the memory grow. */
  words(address: number, length: number): Int32Array {
    if (this.all.length === 0) this.all = new Int32Array(this.memory.buffer);
    return this.all.subarray(address >>> 2, (address >>> 2) + length);
  }

  /** Leaves these lists, end to end, for the next routine. */
  send(lists: readonly ArrayLike<number>[]): void {
    const total = lists.reduce((sum, list) => sum + list.length, 0);
    const words = this.replyView(total);
    let at = 0;
    for (const list of lists) {
      words.set(list, at);
      at += list.length;
    }
  }

  /** The list that a routine has left, given its length. */
  replyView(length: number): Int32Array {
    return this.words(this.run.replyAt(length), length);
  }

  reply(length: number): number[] {
    const words = this.replyView(length);
    const list: number[] = [];
    for (let at = 0; at < length; at++) list.push(words[at]);
    return list;
  }
}
