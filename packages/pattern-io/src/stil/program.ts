// A STIL file as cycles on a chip's pins. Nothing here knows what a scan chain does.
import type { Place } from "@atspeed/circuit";
import { type Block, Level } from "@atspeed/design";
import { quote } from "@atspeed/text";
import type { Wiring } from "../tester/wiring.js";
import { bindSignals, checkChains } from "./binding.js";
import { PatternOrder, type Turn, turnsOf } from "./bursts.js";
import { type Choice, Definitions } from "./definitions.js";
import { STIL_LIMITS } from "./limits.js";
import { RunBuilder, type SignalPin, type StilRun } from "./run-builder.js";
import { type Cycles, Sequencer } from "./sequencer.js";
import type { Signals } from "./signals.js";
import { nameOf, refuse, type Statement, type Warn } from "./syntax.js";
import type { Parsed } from "./tree.js";

/** Runs, and levels in them, at which a block is cut even though no load starts. */
const LONGEST_BLOCK = 256;
const MOST_LEVELS = 1 << 22;

const NOTHING_CHOSEN: Choice = () => [];

/**
 * What is driven before the first cycle: default states, and the ports with one level that the file has no signal
 * for, such as supplies. A board would tie them.
 */
function tiesOf(
  { channels }: Wiring,
  signals: Signals,
  pins: ReadonlyMap<number, SignalPin>,
): Map<number, Level> {
  const ties = new Map<number, Level>();
  channels.forEach(({ value }, pin) => value !== undefined && ties.set(pin, value));
  for (const [signal, { pin, direction }] of pins) {
    const level = signals.attributes[signal]?.defaultState;
    if (level !== undefined && direction !== "output") ties.set(pin, level);
    else if (!signals.optional.has(signal)) ties.delete(pin);
  }
  return ties;
}

/** Runs the statements of patterns, and cuts their cycles into blocks that each start with a load. */
class BlockCutter {
  readonly #sequencer: Sequencer;
  readonly #builder: RunBuilder;
  #runs: StilRun[] = [];
  #levels = 0;
  /** Where the runs of the statement under way start, until it turns out to be a load. */
  #start?: number;
  /** A file need have neither labels nor `Shift` blocks. */
  #label = "the patterns";
  /** The last label that has not been given to a block. */
  #nextLabel?: string;
  #loads = 0;

  constructor(
    private readonly definitions: Definitions,
    wiring: Wiring,
    choice: Choice,
    place: Place,
    private readonly onBlock: (block: Block) => void,
  ) {
    const { signals } = definitions;
    const pins = bindSignals(wiring, signals, place);
    checkChains(definitions, choice, wiring);

    const ties = tiesOf(wiring, signals, pins);
    const levels = Uint8Array.from(
      wiring.channels,
      ({ direction }, pin) => ties.get(pin) ?? (direction === "inout" ? Level.Floating : Level.Unknown),
    );
    this.#builder = new RunBuilder(pins, levels, (signal, { place: here }) => {
      const problem = `${quote(signals.names[signal])} is driven, but it is an output of the design`;
      refuse(problem, "Check that the patterns were made for this netlist", here);
    });
    this.#sequencer = new Sequencer(definitions.inForce(choice), (cycles) => this.#add(cycles));

    const tie = {
      kind: "drive",
      time: 0,
      pins: Int32Array.from(ties.keys()),
      values: Uint8Array.from(ties.values()),
    } as const;
    onBlock({ label: "set-up", runs: ties.size > 0 ? [{ cycles: 1, period: 1, events: [tie] }] : [] });
  }

  startPattern(choice: Choice): void {
    this.#sequencer.startPattern(this.definitions.inForce(choice));
  }

  run(statement: Statement): void {
    this.#nextLabel = statement.label ?? this.#nextLabel;
    this.#start = this.#runs.length;
    // Until a file shifts, its labels are the only sign of where a test starts.
    if (this.#loads === 0 && statement.label !== undefined) {
      this.cut();
      this.#label = statement.label;
    }
    this.#sequencer.run(statement);
    if (this.#loads === 0) this.#nextLabel = undefined;
  }

  /** Hands over the first runs as a block. */
  cut(count = this.#runs.length): void {
    if (count > 0) this.onBlock({ label: this.#label, runs: this.#runs.splice(0, count) });
    this.#start &&= 0;
    this.#levels = 0;
  }

  #add(cycles: Cycles): void {
    if (cycles.inShiftBlock && this.#start !== undefined) {
      this.cut(this.#start);
      this.#label = this.#nextLabel ?? `load ${this.#loads + 1}`;
      this.#loads++;
      this.#start = this.#nextLabel = undefined;
    }

    const run = this.#builder.runOf(cycles);
    for (const { values } of run.events) this.#levels += values.length;
    if (this.#runs.push(run) >= LONGEST_BLOCK || this.#levels >= MOST_LEVELS) this.cut();
  }
}

/** Takes a file's statements as they are read. A pin is an index into the wiring's channels; runs are `StilRun`s. */
export class StilProgram {
  readonly #definitions: Definitions;
  #cutter?: BlockCutter;
  #order?: PatternOrder;
  /** What becomes of the statements of the pattern that is being read. */
  #use?: "run" | Statement[];
  #heldBytes = 0;
  #last: Place;

  constructor(
    private readonly wiring: Wiring,
    file: string | undefined,
    warn: Warn,
    private readonly onBlock: (block: Block) => void,
  ) {
    this.#definitions = new Definitions(warn);
    this.#last = { file, line: 1 };
  }

  add({ kind, statement, bytes }: Parsed): void {
    this.#last = statement;
    if (kind === "pattern") return this.#startPattern(statement);
    if (kind === "step" && this.#use === "run") return this.#cutter!.run(statement);
    if (kind === "step" && !this.#use) return;

    if ((this.#heldBytes += bytes) > STIL_LIMITS.heldBytes) {
      const problem = `the definitions, and the patterns that wait for their turn, take over ${STIL_LIMITS.heldBytes} bytes`;
      refuse(problem, "Put the patterns in the order of the burst, and name each there once", statement);
    }
    if (kind === "step") return void (this.#use as Statement[]).push(statement);
    if (this.#cutter && /^(Signals|PatternExec)$/.test(statement.words[0]))
      refuse(`${statement.words[0]} stands after a pattern`, "Move it before the first", statement);
    this.#definitions.add(statement);
  }

  /** At the end of the file. */
  finish(): void {
    if (!this.#cutter) {
      const remedy =
        "Check that it is not cut short, and that it holds patterns and not only a test protocol";
      refuse("the file has no Pattern block", remedy, this.#last);
    }
    this.#runDue(this.#cutter);

    const missing = this.#order?.next;
    if (missing) {
      const problem = `the burst names a pattern ${quote(missing.name)}, and the file has none`;
      refuse(problem, "Check that it is not cut short", missing.entry);
    }
    this.#cutter.cut();
  }

  #startPattern(head: Statement): void {
    const definitions = this.#definitions;
    if (!this.#cutter) {
      const turns = turnsOf(definitions);
      this.#order = turns && new PatternOrder(turns);
      this.#cutter = new BlockCutter(
        definitions,
        this.wiring,
        turns?.[0]?.choice ?? NOTHING_CHOSEN,
        head,
        this.onBlock,
      );
    }
    this.#runDue(this.#cutter);

    const use: Pick<Turn, "choice"> | Statement[] | undefined = this.#order
      ? this.#order.start(nameOf(head))
      : { choice: NOTHING_CHOSEN };
    if (!use)
      definitions.warn(`the burst leaves out the pattern ${quote(nameOf(head))}, so it is not run`, head);
    else if (!Array.isArray(use)) this.#cutter.startPattern(use.choice);
    this.#use = !use || Array.isArray(use) ? use : "run";
  }

  #runDue(cutter: BlockCutter): void {
    for (const [{ choice }, statements] of this.#order?.due() ?? []) {
      cutter.startPattern(choice);
      for (const statement of statements) cutter.run(statement);
    }
  }
}
