// What a replay of a file has to say: how its expected values compare, and what could not be graded.
import { locate, type Place } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import { counted } from "@atspeed/netlist-io";
import { type Comparison, EXAMPLES, joinComparisons } from "../check/responses.js";
import type { StilRun } from "../stil/run-builder.js";
import type { Pins } from "../tester/pins.js";
import type { FinderListener } from "./test-finder.js";
import type { Timeline } from "./timeline.js";

type Counts = { -readonly [Key in keyof Omit<Comparison, "examples">]: number } & { examples: string[] };

const noCounts = (): Counts => ({ compared: 0, mismatches: 0, unconfirmed: 0, examples: [] });

export function describeDifference(
  label: string,
  cycle: number,
  name: string,
  actual: Level,
  expected: Level,
): string {
  return `${label}, cycle ${cycle}: ${name} is ${"01xz"[actual]}, expected ${"01xz"[expected]}`;
}

export class Findings implements FinderListener {
  ungraded = 0;
  readonly #counts = noCounts();
  /** Of the pins that are only scan outputs, while the chains do not shift. */
  readonly #idleCounts = noCounts();
  #isIdleAlwaysLow = true;
  /** By reason, the first line and the count. */
  readonly #reasons = new Map<string, { place: Place; count: number }>();
  #failedShift?: string;

  constructor(
    private readonly pins: Pins,
    private readonly timeline: Timeline,
    private readonly file?: string,
  ) {}

  readonly compared: FinderListener["compared"] = ({ pin, expected, actual, isShifting }, where) => {
    const isIdle = !isShifting && this.pins.channels[pin].role === "scan-out" && !this.#run.inShiftBlock;
    if (isIdle && expected !== Level.Low) this.#isIdleAlwaysLow = false;
    const counts = isIdle ? this.#idleCounts : this.#counts;

    if (actual === Level.Unknown) return void counts.unconfirmed++;
    counts.compared++;
    if (actual === expected || ++counts.mismatches > EXAMPLES) return;
    const { label, name } = where();
    counts.examples.push(
      locate(this.#run) + describeDifference(label, this.timeline.cycle, name, actual, expected),
    );
  };

  agreed(): void {
    this.#counts.compared++;
  }

  failedShift(obstacle: string): void {
    this.#failedShift ??= `${locate(this.#run)}a Shift block does not shift the chains: ${obstacle}.`;
  }

  /** A test that is not meant to capture has no reason. */
  notGraded({ file, line }: Place, reason?: string): void {
    this.ungraded++;
    if (reason === undefined) return;
    const entry = this.#reasons.get(reason) ?? { place: { file, line }, count: 0 };
    entry.count++;
    this.#reasons.set(reason, entry);
  }

  /** FAN_ATPG writes `L` for a scan output in every capture, whatever the last cell holds. That is no expectation. */
  get #hasPlaceholders(): boolean {
    return this.#isIdleAlwaysLow && this.#idleCounts.mismatches > 0;
  }

  get comparison(): Comparison {
    return this.#hasPlaceholders ? { ...this.#counts } : joinComparisons(this.#counts, this.#idleCounts);
  }

  get warnings(): string[] {
    const warnings = Array.from(this.#reasons, ([reason, { place, count }]) => {
      const which = count > 1 ? `this test and ${count - 1} more are` : "this test is";
      return `${locate(place)}${which} not graded: ${reason}.`;
    });
    if (this.#failedShift) warnings.unshift(this.#failedShift);
    const { race } = this.timeline;
    if (race && this.comparison.mismatches > 0) {
      warnings.push(
        `${locate(race)}a clock edge and other inputs change at one time, which may explain the mismatches. Move the edge later in the waveform table.`,
      );
    }
    if (this.#hasPlaceholders) {
      const wrong = counted(this.#idleCounts.mismatches, "such value");
      warnings.push(
        `${locate({ file: this.file })}scan outputs are always L while scan enable is off, so they are not compared there. A tester would fail ${wrong} unless they are masked.`,
      );
    }
    return warnings;
  }

  get #run(): StilRun {
    return this.timeline.values!.run;
  }
}
