import type { Wire } from "../model/model.js";
import { type Kernel, LANES, VALUE, VECTOR } from "./kernel.js";

/** The kernel turns bytes into lanes and back in tiles of this many lanes and levels. */
const GROUP = 8;
const TILE = 16;

/** The tables of one event. `pins` is read by a drive and written by a strobe. */
export interface EventTables {
  readonly pins: Table;
  readonly contention?: Table;
  readonly before?: Table;
}

/** Levels of some wires in the kernel, in all lanes: a row per cycle, or one row for all cycles. */
export class Table {
  readonly #packed: number;
  readonly #padded: number;
  readonly #stride: number;
  readonly #columns: number;

  constructor(
    readonly kernel: Kernel,
    readonly wires: readonly Wire[],
    readonly rows: number,
  ) {
    this.#padded = TILE * Math.ceil((rows * wires.length) / TILE);
    this.#packed = kernel.allocate(VALUE * this.#padded);
    this.#stride = rows > 1 ? VALUE * wires.length : 0;

    const columns = new Int32Array(4 * wires.length);
    wires.forEach((wire, index) => this.describe(index, wire, columns, 4 * index));
    this.#columns = kernel.store(columns);
  }

  /** Writes the four numbers by which kernel/levels.ts knows a column, with the literals of any wire. */
  describe(column: number, { value, floats }: Wire, into: Int32Array, at: number): void {
    into[at] = this.#packed + VALUE * column;
    into[at + 1] = this.#stride;
    into[at + 2] = value;
    into[at + 3] = floats;
  }

  drive(cycle: number): void {
    this.kernel.run.drive(this.#columns, this.wires.length, cycle, 1);
  }

  sample(cycle: number): void {
    this.kernel.run.sample(this.#columns, this.wires.length, cycle);
  }

  /** Bit `level` says whether the column has that level anywhere. */
  levelsIn(column: number): number {
    return this.kernel.run.levelsIn(this.#packed + VALUE * column, this.#stride, this.rows);
  }

  /** Takes levels for each of some lanes, in ascending order. A single row is repeated. Other lanes imitate the first. */
  write(lanes: readonly number[], levels: readonly Uint8Array[]): void {
    const { kernel } = this;
    const size = this.rows * this.wires.length;
    this.#inGroups(lanes, (from, to, rows, transposition) => {
      for (let index = from; index < to; index++) {
        const row = rows + (lanes[index] % GROUP) * this.#padded;
        for (let at = 0; at < size; at += levels[index].length) kernel.bytes.set(levels[index], row + at);
      }
      kernel.run.pack(...transposition);
    });

    if (lanes.length === LANES) return;
    kernel.withScratch(() => {
      const mask = kernel.allocate(VECTOR);
      kernel.setLanes(mask, lanes);
      kernel.run.imitate(this.#packed, 2 * size, mask, lanes[0]);
    });
  }

  /** Copies the levels of each of some lanes, in ascending order, to an offset in its array. */
  read(lanes: readonly number[], levels: readonly Uint8Array[], offset: number): void {
    const { kernel } = this;
    const size = this.rows * this.wires.length;
    this.#inGroups(lanes, (from, to, rows, transposition) => {
      kernel.run.unpack(...transposition);
      for (let index = from; index < to; index++) {
        const row = rows + (lanes[index] % GROUP) * this.#padded;
        levels[index].set(kernel.bytes.subarray(row, row + size), offset);
      }
    });
  }

  /** Visits each stretch of `lanes` that lies in one group, with room for its rows and the kernel's arguments. */
  #inGroups(
    lanes: readonly number[],
    visit: (from: number, to: number, rows: number, transposition: number[]) => void,
  ): void {
    const { kernel } = this;
    kernel.withScratch(() => {
      const rows = kernel.allocate(GROUP * this.#padded);
      const scratch = kernel.allocate(VALUE);
      for (let from = 0, to = 0; from < lanes.length; from = to) {
        const group = Math.floor(lanes[from] / GROUP);
        while (to < lanes.length && lanes[to] < GROUP * (group + 1)) to++;
        visit(from, to, rows, [rows, this.#padded, group, this.#packed, scratch]);
      }
    });
  }
}
