import { ChipSimulator, type Replayer } from "@atspeed/chip-sim";
import { locate } from "@atspeed/circuit";
import { pacer } from "@atspeed/tasks";
import type { Comparison } from "../check/responses.js";
import type { PatternSet } from "../patterns/pattern-set.js";
import { CaptureReader } from "../replay/capture-reader.js";
import { WatchedChip } from "../replay/chip.js";
import { ControlledClocks } from "../replay/controlled-clocks.js";
import { Findings } from "../replay/findings.js";
import { Grouper, type ReplayedGroup, type SortedTests } from "../replay/grouper.js";
import { releaser } from "../replay/made-up-chip.js";
import { ShiftConditions } from "../replay/shifting.js";
import { TestFinder } from "../replay/test-finder.js";
import { Timeline } from "../replay/timeline.js";
import { pinsOf } from "../tester/pins.js";
import type { ResetTest } from "../tester/test-set.js";
import { scanWiring, type TestedDesign } from "../tester/wiring.js";
import { StilProgram } from "./program.js";
import type { StilRun } from "./run-builder.js";
import { statementsOfStream, statementsOfText, type StilStream } from "./source.js";
import type { Warn } from "./syntax.js";

/** `pairs` and `lines` are the tests of the design's own circuit. */
export interface StilPatterns extends PatternSet {
  /** The tests of every capture. */
  readonly groups: readonly ReplayedGroup[];
  /** Tests that give no pair, such as a chain test: they capture nothing, or pulse a reset. */
  readonly ungraded: number;
  /** Those of them that only pulse a reset. */
  readonly resetTests: readonly ResetTest[];
  /** Both values are shifted through every chain and compared, with no capture. */
  readonly chainTest: boolean;
  /** Over all pairs, the known values at endpoints that the file does not compare. */
  readonly masked: number;
  readonly comparison: Comparison;
}

export interface StilOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
  /** The captures of the chip whose tests are wanted. By default, the design alone. */
  readonly captures?: readonly TestedDesign[];
  /** Further ones, for single vectors only. Of captures that suit a test equally, it goes to the first, these leading. */
  readonly staticCaptures?: readonly TestedDesign[];
  /** An `AbortSignal`. */
  readonly signal?: { throwIfAborted(): void };
}

export interface StilStreamOptions extends Omit<StilOptions, "file" | "signal"> {
  /** An `AbortSignal`. Reading then ends, with the tests that have been replayed. */
  readonly signal?: { readonly aborted: boolean };
  /** About how much memory the tests of one part take. Default 32 MB. */
  readonly partBytes?: number;
}

const PART_BYTES = 2 ** 25;
const MOST_WARNINGS = 20;

/** The stages from a file's statements to its tests. Each hands on to the next, and keeps little. */
class StilReplay {
  readonly program: StilProgram;
  /** The parts that are complete, and have not been taken. */
  readonly parts: SortedTests[] = [];
  readonly #replayer: Replayer;
  readonly #finder: TestFinder;
  readonly #findings: Findings;
  readonly #grouper: Grouper;
  readonly #warned = new Set<string>();

  constructor(
    design: TestedDesign,
    private readonly options: StilOptions,
    partBytes: number,
  ) {
    const { file, captures: general = [design], staticCaptures = [], signal } = options;
    const captures = [...new Set([...staticCaptures, ...general])];
    const wirings = new Map(
      [...new Set([design, ...captures])].map((capture) => [capture, scanWiring(capture)]),
    );
    const wiring = wirings.get(design)!;
    const pins = pinsOf([...wirings.values()]);
    const chip = new WatchedChip(design, captures);

    const timeline = new Timeline(pins);
    const controlled = new ControlledClocks(pins);
    const findings = (this.#findings = new Findings(pins, timeline, file));
    const readers = captures.map(
      (capture) => new CaptureReader(capture, wirings.get(capture)!, chip, !general.includes(capture)),
    );
    const grouper = (this.#grouper = new Grouper(design.circuit, readers, findings, partBytes, this.parts));
    const conditions = new ShiftConditions(pins, wirings, timeline);
    const finder = new TestFinder(pins, wiring.chains, timeline, conditions, findings, (test) =>
      grouper.add(test),
    );
    this.#finder = finder;

    this.#replayer = new ChipSimulator(chip.flat).startReplay({
      watch: { nets: chip.nets, when: (run: StilRun) => (run.inShiftBlock ? undefined : "events") },
      onRun: (values) => timeline.follow(controlled.retold(values), finder),
      signal,
    });
    const adapt = chip.isMadeUp ? releaser(wiring) : undefined;
    this.program = new StilProgram(wiring, file, this.warn, (block) =>
      this.#replayer.add(adapt?.(block) ?? block),
    );
  }

  /** Says each thing once. */
  readonly warn: Warn = (message, place) => {
    if (this.#warned.has(message) || this.#warned.size >= MOST_WARNINGS) return;
    this.#warned.add(message);
    this.options.onWarning?.(`${locate(place)}${message}.`);
  };

  /** Completes the last part. Unless the file `isWhole`, what has not been played yet is dropped. */
  finish(isWhole: boolean): void {
    if (isWhole) {
      this.program.finish();
      this.#replayer.finish();
      this.#finder.finish();
    }
    this.#grouper.finish();
    for (const warning of this.#findings.warnings) this.options.onWarning?.(warning);
  }

  /** The counts are those of the file so far. */
  patternsOf(part: SortedTests): StilPatterns {
    const { ungraded, comparison } = this.#findings;
    const { chainTests, hasChainTest: chainTest } = this.#finder;
    return { ...part, ungraded: ungraded + chainTests, chainTest, masked: this.#grouper.masked, comparison };
  }
}

/**
 * Replays a file's cycles on the chip, and compares every expected value. The last two vectors of each test are read
 * off the simulation as a pair. How a test launches is in the file, so the pairs need not obey one test mode.
 */
export function parseStil(
  source: string | Uint8Array,
  design: TestedDesign,
  options: StilOptions = {},
): StilPatterns {
  const replay = new StilReplay(design, options, Infinity);
  for (const parsed of statementsOfText(source, options.file, replay.warn)) replay.program.add(parsed);
  replay.finish(true);
  return replay.patternsOf(replay.parts[0]);
}

/**
 * `parseStil` for a file of any size, which may include others. It yields at least one part. Each has the next tests,
 * and the counts of all that has been read, so those of the last are the file's.
 */
export async function* streamStil(
  stream: StilStream,
  design: TestedDesign,
  { signal, partBytes = PART_BYTES, ...options }: StilStreamOptions = {},
): AsyncGenerator<StilPatterns, void> {
  const replay = new StilReplay(design, { ...options, file: stream.file }, partBytes);
  const pace = pacer();
  let isWhole = true;

  reading: for await (const list of statementsOfStream(stream, replay.warn)) {
    for (let at = 0; at <= list.length; at++) {
      if (pace.isDue()) await pace.pause();
      isWhole = !signal?.aborted;
      if (!isWhole) break reading;

      if (at < list.length) replay.program.add(list[at]);
      while (replay.parts.length > 0) yield replay.patternsOf(replay.parts.shift()!);
    }
  }
  replay.finish(isWhole);
  for (const part of replay.parts.splice(0)) yield replay.patternsOf(part);
}
