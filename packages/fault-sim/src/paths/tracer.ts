// Gathers the path delay faults that batches of pairs detect. The walk itself is in kernel/trace.ts.
import { type Logic, sinkCount } from "@atspeed/circuit";
import type { PathLanes } from "@atspeed/logic-sim";
import { PathSet } from "@atspeed/pathsets";
import { KERNEL } from "../kernel.generated.js";
import type { GradeBudgets } from "./budgets.js";

/** The exports of kernel/index.ts. */
type Routine =
  | "allocate"
  | "countNodes"
  | "cutTraceShort"
  | "finish"
  | "freeNodes"
  | "setMemoBudget"
  | "setNodeBudget"
  | "setSizes"
  | "setTables"
  | "startTrace"
  | "trace";

/** What fits in the kernel's 4 GB together. */
const MOST_NODES = 3 * 2 ** 24;
const MOST_MEMO_WORDS = 2 ** 27;

/** What the kernel's `trace` returns, other than for a spent budget. */
const [DONE, UNFINISHED] = [0, -2];

let compiled: object | undefined;

function abort(): never {
  throw new RangeError("the circuit is too large to trace its paths");
}

/** Per net, the one before any buffers and inverters that drive it, and whether the trace is to remember it. */
function netTables(
  circuit: Logic,
  pathsWorthAMemo: number,
): { driver: Int32Array; isWorthAMemo: Int32Array } {
  const { netCount, sourceCount, faninStart, fanin } = circuit;
  const driver = new Int32Array(netCount);
  const isWorthAMemo = new Int32Array(netCount);
  const paths = new Float32Array(netCount).fill(1, 0, sourceCount);

  for (let net = 0; net < netCount; net++) {
    const first = faninStart[net];
    const end = faninStart[net + 1];
    for (let pin = first; pin < end; pin++) paths[net] += paths[fanin[pin]];
    driver[net] = end - first === 1 ? driver[fanin[first]] : net;
    if (paths[net] >= pathsWorthAMemo && sinkCount(circuit, net) > 1) isWorthAMemo[driver[net]] = 1;
  }
  return { driver, isWorthAMemo };
}

export class Tracer {
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly run: Readonly<Record<Routine, (...numbers: number[]) => number>>;
  private readonly rows: number;
  private readonly mostNodes: number;
  private readonly steps: number;
  /** The address of a row per endpoint, or 0 until there are masks. */
  private masks = 0;
  /** How many words of 64 lanes are traced together. It shrinks when a budget runs out, and 0 is giving up. */
  private width: number;

  constructor(
    private readonly circuit: Logic,
    observed: Uint8Array,
    private readonly lanes: PathLanes,
    budgets: GradeBudgets,
  ) {
    compiled ??= new WebAssembly.Module(KERNEL);
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory, abort } });
    const run = (this.run = exports as Tracer["run"]);

    this.mostNodes = Math.min(budgets.nodes, MOST_NODES);
    this.steps = budgets.gatesPerStep;
    run.setNodeBudget(this.mostNodes);
    run.setMemoBudget(Math.min(budgets.memoWords, MOST_MEMO_WORDS));

    const { netCount, sourceCount, depth, faninStart, fanin, endpoints } = circuit;
    const { driver, isWorthAMemo } = netTables(circuit, budgets.pathsWorthAMemo);
    const pinDriver = fanin.map((net) => driver[net]);
    const endpointDriver = endpoints.map((net, endpoint) => (observed[endpoint] ? driver[net] : -1));
    run.setTables(
      ...[faninStart, pinDriver, lanes.rowOf, isWorthAMemo, endpointDriver].map((table) => this.copy(table)),
    );

    const { rows, stride } = lanes;
    this.rows = run.setSizes(netCount, sourceCount, endpoints.length, depth, rows.length / stride, stride);
    this.width = stride / 2;
  }

  /** True once a budget has run out for good. What was found until then stays. */
  get isSpent(): boolean {
    return this.width === 0;
  }

  /** Per lane, the endpoints that are not compared. It holds until the next call. */
  mask(masks: readonly Int32Array[]): void {
    const { stride } = this.lanes;
    const size = stride * this.circuit.endpoints.length;
    this.masks ||= this.run.allocate(size);

    const rows = this.words(this.masks, size).fill(0);
    masks.forEach((mask, lane) => {
      for (const endpoint of mask) rows[stride * endpoint + (lane >> 5)] |= 1 << (lane % 32);
    });
  }

  /**
   * Adds the faults that the lanes detect, which have been loaded with so many words of 32 pairs. It yields now and
   * then, and if it is told to stop, ends with what it has found.
   */
  *addLoaded(words: number, isStopped: () => boolean): Generator<void, void> {
    const { run, lanes, mostNodes } = this;
    this.words(this.rows, lanes.rows.length).set(lanes.rows);

    const end = Math.ceil(words / 2);
    for (let first = 0; first < end && !this.isSpent;) {
      if (run.countNodes() > mostNodes / 2) run.freeNodes();
      run.startTrace(first, Math.min(first + this.width, end), this.masks);
      let outcome = run.trace(this.steps);
      for (; outcome === UNFINISHED; outcome = run.trace(this.steps)) {
        yield;
        if (!isStopped()) continue;
        run.cutTraceShort();
        return;
      }

      if (outcome === DONE) {
        first += this.width;
      } else {
        // Words that are too much together are tried again, a quarter as many at a time.
        run.freeNodes();
        this.width = run.countNodes() < 0.75 * mostNodes && this.width > 1 ? Math.ceil(this.width / 4) : 0;
      }
    }
  }

  /** Nothing can be added afterwards. */
  finish(): PathSet {
    const reply = this.run.finish();
    const [length] = this.words(reply, 1);
    return PathSet.fromData(this.circuit, this.words(reply + 4, length).slice());
  }

  private words(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address >>> 0, length);
  }

  private copy(table: Int32Array): number {
    const address = this.run.allocate(table.length);
    this.words(address, table.length).set(table);
    return address;
  }
}
