// Plays the rest of a long run without the machine. What one cycle does is worked out symbolically, under the
// constants that provably last, and only that is repeated. The result is exactly the machine's.
import type { Faults } from "../engine/faults.js";
import type { Kernel } from "../engine/kernel.js";
import type { EventTables } from "../engine/table.js";
import type { Moment } from "../engine/timeline.js";
import { type Literal, ZERO } from "../model/graph.js";
import { type Column, type Cycle, cycleOf } from "./cycle.js";
import { layOut } from "./layout.js";
import { type Line, linesOf } from "./rings.js";

/**
 * Plays the cycles from `first` up to `end`, after the machine has played one with these moments. Returns false, and
 * changes nothing, if it cannot.
 */
export function fastForward(
  faults: Faults,
  moments: readonly Moment[],
  tables: readonly EventTables[],
  first: number,
  end: number,
): boolean {
  const { machine } = faults;
  const { kernel } = machine;
  return kernel.withScratch(() => {
    const history = faults.loadHistory();
    const cycle = cycleOf(faults, history, moments, tables);
    if (!cycle) return false;

    const isInMachine = (home: Literal): boolean => home < 2 * machine.model.graph.nodeCount;
    new Repeater(kernel, cycle).repeat(first, end, (home, value) =>
      isInMachine(home) ? kernel.run.put(home, value) : kernel.run.copy(home, value),
    );
    machine.resume();
    faults.saveHistory(history);
    return true;
  });
}

/** An address in the kernel, and the number of four-word records there. */
type Records = [address: number, count: number];

/** A cycle laid out in the kernel. */
class Repeater {
  readonly #lines: Line[];
  readonly #places: Int32Array;
  readonly #gates: Records;

  constructor(
    readonly kernel: Kernel,
    readonly cycle: Cycle,
  ) {
    const { graph, carried, inputs, outputs } = cycle;
    this.#lines = linesOf(cycle);
    const results = [
      ...this.#lines.map(([first]) => first.next),
      ...[...inputs, ...outputs].flatMap(({ value, floats }) => [value, floats]),
    ];
    const { places, code } = layOut(kernel, graph, results);
    this.#places = places;
    this.#gates = this.#records(code);

    for (const { variable, home } of carried)
      if (this.#place(variable) !== ZERO) kernel.run.copy(this.#place(variable), home);
  }

  /** Hands each carried value that may have changed to `bringHome`, as a literal of the kernel. */
  repeat(first: number, end: number, bringHome: (home: Literal, value: Literal) => void): void {
    const { run } = this.kernel;
    const reads: number[] = [];
    const writes: number[] = [];
    const results: Literal[] = [];

    for (const line of this.#lines) {
      const mask = 2 ** Math.ceil(Math.log2(line.length)) - 1;
      const ring = this.kernel.allocateValues(mask + 1);
      writes.push(this.#place(line[0].next), ring, mask, -1);

      let inverted = 0;
      line.forEach(({ variable, next, home }, delay) => {
        if (delay > 0) inverted ^= next & 1;
        const inRing = (cycle: number): Literal => (ring + 2 * ((cycle - delay) & mask)) ^ inverted;
        run.copy(inRing(first), home);
        results.push(home, inRing(end));
        if (this.#place(variable) !== ZERO) reads.push(this.#place(variable) ^ inverted, ring, mask, delay);
      });
    }

    const [readsAt, readCount] = this.#records(reads);
    const [writesAt, writeCount] = this.#records(writes);
    const [inputsAt, inputCount] = this.#columns(this.cycle.inputs);
    const [outputsAt, outputCount] = this.#columns(this.cycle.outputs);
    const [gatesAt, gateCount] = this.#gates;
    for (let cycle = first; cycle < end; cycle++) {
      run.readRings(readsAt, readCount, cycle);
      run.drive(inputsAt, inputCount, cycle, 0);
      run.evaluateAll(gatesAt, gateCount);
      run.sample(outputsAt, outputCount, cycle);
      run.writeRings(writesAt, writeCount, cycle);
    }

    for (let at = 0; at < results.length; at += 2) bringHome(results[at], results[at + 1]);
  }

  #place(literal: Literal): Literal {
    return this.#places[literal >> 1] ^ (literal & 1);
  }

  #columns(columns: readonly Column[]): Records {
    const words = new Int32Array(4 * columns.length);
    columns.forEach(({ table, column, value, floats }, index) =>
      table.describe(column, { value: this.#place(value), floats: this.#place(floats) }, words, 4 * index),
    );
    return this.#records(words);
  }

  #records(words: ArrayLike<number>): Records {
    return [this.kernel.store(words), words.length / 4];
  }
}
