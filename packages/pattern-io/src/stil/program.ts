// A STIL file as cycles on a chip's pins. Nothing here knows what a scan chain does.
import { InputError } from "@atspeed/circuit";
import type { Block, PinEvent } from "@atspeed/design";
import { quote } from "@atspeed/netlist-io";
import type { Wiring } from "../tester/wiring.js";
import { bindSignals, checkChains } from "./binding.js";
import { Definitions, nameOf } from "./definitions.js";
import { PatternOrder } from "./pattern-order.js";
import { RunBuilder } from "./run-builder.js";
import { type Cycle, Sequencer } from "./sequencer.js";
import { type Statement, StilParser, unquote } from "./syntax.js";

/** Runs in a block at which it is cut even though no load starts. */
const LONGEST_BLOCK = 256;

/** Runs the statements of patterns, and cuts their cycles into blocks that each start with a load. */
class BlockCutter {
  readonly #sequencer: Sequencer;
  readonly #builder: RunBuilder;
  /** The ports with one level that the file has no signal for, such as supplies. A board would tie them. */
  readonly ties: Block;
  /** A file need have neither labels nor `Shift` blocks. */
  #label = "the patterns";
  /** The last label that has not been given to a block. */
  #nextLabel?: string;
  #loads = 0;
  #hasShifted = false;

  constructor(definitions: Definitions, wiring: Wiring, line: number) {
    const { signals, file } = definitions;
    const pins = bindSignals(wiring, signals, file, line);
    checkChains(definitions, wiring);
    definitions.select();

    this.#builder = new RunBuilder(pins, (signal, at) => {
      const problem = `${quote(signals.names[signal])} is driven, but it is an output of the design`;
      throw new InputError(problem, "Check that the patterns were made for this netlist", { file, line: at });
    });
    this.#sequencer = new Sequencer(definitions, (cycle) => this.#add(cycle));

    const driven = new Set(
      [...pins].flatMap(([signal, { pin }]) => (signals.optional.has(signal) ? [] : pin)),
    );
    const tied = wiring.channels.flatMap(({ value }, pin) =>
      value === undefined || driven.has(pin) ? [] : { pin, value },
    );
    const event: PinEvent = {
      kind: "drive",
      time: 0,
      pins: Int32Array.from(tied, ({ pin }) => pin),
      values: Uint8Array.from(tied, ({ value }) => value),
    };
    this.ties = { label: "set-up", runs: tied.length > 0 ? [{ cycles: 1, period: 1, events: [event] }] : [] };
  }

  /** Yields the blocks that the statement completes. */
  *run(statement: Statement): Generator<Block, void> {
    const { runs } = this.#builder;
    const before = runs.length;
    this.#nextLabel = statement.label ?? this.#nextLabel;
    this.#hasShifted = false;
    this.#sequencer.run(statement);
    this.#builder.flush();

    // Until a file shifts, its labels are the only sign of where a test starts.
    if (this.#hasShifted || (this.#loads === 0 && statement.label !== undefined)) {
      yield this.take(before);
      if (this.#hasShifted) this.#loads++;
      this.#label = this.#nextLabel ?? `load ${this.#loads}`;
      this.#nextLabel = undefined;
    }
    while (runs.length > LONGEST_BLOCK) yield this.take(LONGEST_BLOCK);
  }

  take(count = Infinity): Block {
    return { label: this.#label, runs: this.#builder.runs.splice(0, count) };
  }

  #add(cycle: Cycle): void {
    this.#hasShifted ||= cycle.inShiftBlock;
    this.#builder.add(cycle);
  }
}

/** The blocks of a file, read as they are drawn. A pin is an index into the wiring's channels; runs are `StilRun`s. */
export function* blocksOfStil(text: string, wiring: Wiring, file?: string): Generator<Block, void> {
  const definitions = new Definitions(file);
  let running: { cutter: BlockCutter; order: PatternOrder } | undefined;
  let line = 1;

  for (const { statement, inPattern } of new StilParser(text, file).statements()) {
    line = statement.line;
    if (running && inPattern) {
      if (running.order.passes(statement)) yield* running.cutter.run(statement);
    } else if (statement.words[0] === "Pattern") {
      if (running) definitions.select();
      else {
        const cutter = new BlockCutter(definitions, wiring, line);
        running = { cutter, order: new PatternOrder(definitions.executed()?.patterns) };
        yield cutter.ties;
      }
      for (const held of running.order.due()) yield* running.cutter.run(held);
      running.order.start(nameOf(statement));
    } else definitions.add(statement);
  }

  if (!running) {
    const remedy = "Check that it is not cut short, and that it holds patterns and not only a test protocol";
    throw new InputError("the file has no Pattern block", remedy, { file, line });
  }
  for (const held of running.order.due()) yield* running.cutter.run(held);
  const missing = running.order.next;
  if (missing) {
    const problem = `the burst names a pattern ${quote(unquote(missing.words[0]))}, and the file has none`;
    throw new InputError(problem, "Check that it is not cut short", { file, line: missing.line });
  }
  yield running.cutter.take();
}
