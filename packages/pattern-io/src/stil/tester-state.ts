// What a tester holds between cycles: a waveform character for each signal, and the table that gives them meaning.
import type { Place } from "@atspeed/circuit";
import { quote } from "@atspeed/text";
import { type Arguments, KEPT, NO_CHARACTER } from "./arguments.js";
import type { Assignment } from "./assignment.js";
import type { Signals } from "./signals.js";
import { refuse } from "./syntax.js";
import { IDLE, joined, type Waveform, type WaveformTable } from "./waveforms.js";

export const TAKE = "#".charCodeAt(0);
export const PEEK = "%".charCodeAt(0);
/** Of two characters that are joined, the second stands this many bits up in the code. */
export const JOIN_SHIFT = 8;

/** Where the signs of an assignment get their characters. */
export interface Passing {
  readonly passed: Arguments;
  /** In a `Shift` block, how many turns remain, this one included. */
  readonly turnsLeft?: number;
  /** Per signal, the `#`s in the statements after that block. */
  readonly reserved?: ReadonlyMap<number, number>;
}

/** One `#` or `%` stands for all the signals. */
export function codeAt({ characters }: Assignment, place: number): number {
  return characters.charCodeAt(characters.length > 1 ? place : 0);
}

export class TesterState {
  /** Per signal, the code of its character. It stays in force until another is given. */
  codes: Uint16Array;
  /** The signals that keep their character, whatever is assigned. The set is replaced, never changed. */
  fixed: ReadonlySet<number> = new Set();
  table?: WaveformTable;
  /** The statement of the pattern that is being run. */
  place: Place & { readonly line: number } = { line: 1 };

  constructor(private readonly signals: Signals) {
    this.codes = new Uint16Array(signals.names.length);
  }

  /** Returns the function that brings this state back. */
  save(): () => void {
    const [codes, fixed, table] = [this.codes.slice(), this.fixed, this.table];
    return () => ([this.codes, this.fixed, this.table] = [codes, fixed, table]);
  }

  /** The assignments of one vector or condition. */
  assign(assignments: readonly Assignment[], { passed, turnsLeft = 0, reserved }: Passing): void {
    const { codes, fixed } = this;
    // By signal, whether what this vector has given it so far was to be joined.
    const given = assignments.some(({ joins }) => joins) ? new Map<number, boolean>() : undefined;

    for (const assignment of assignments) {
      const { name, signals, joins, maps } = assignment;
      for (let place = 0; place < signals.length; place++) {
        const signal = signals[place];
        let code = codeAt(assignment, place);
        if (code === TAKE || code === PEEK)
          code = passed.of(signal, name)?.next(code === TAKE, turnsLeft, reserved?.get(signal) ?? 0) ?? KEPT;
        if (code === KEPT || (fixed.size > 0 && fixed.has(signal))) continue;

        if (maps && code !== NO_CHARACTER) code = this.#mapped(assignment, signal, [code]) ?? code;
        if (given?.has(signal) && (joins || given.get(signal))) code = this.#joined(assignment, signal, code);
        given?.set(signal, joins);
        codes[signal] = code;
      }
    }
  }

  waveformOf(signal: number, code = this.codes[signal]): Waveform {
    if (code === NO_CHARACTER) return IDLE;
    if (code >> JOIN_SHIFT)
      return joined(
        this.waveformOf(signal, code % (1 << JOIN_SHIFT)),
        this.waveformOf(signal, code >> JOIN_SHIFT),
      );

    if (!this.table) refuse("no waveform table is in force", "Name one with W before the vector", this.place);
    const waveform = this.table.waveforms[signal].get(code);
    if (waveform?.refusal) throw waveform.refusal;
    if (waveform) return waveform;
    const problem = `${quote(this.signals.names[signal])} has no waveform ${quote(String.fromCharCode(code))}`;
    refuse(problem, "Define it in the waveform table that is in force", this.place);
  }

  #joined(assignment: Assignment, signal: number, second: number): number {
    const first = this.codes[signal] % (1 << JOIN_SHIFT);
    const mapped =
      this.#mapped(assignment, signal, [first, second]) ?? this.#mapped(assignment, signal, [second, first]);
    return mapped ?? first | (second << JOIN_SHIFT);
  }

  #mapped({ attributes }: Assignment, signal: number, codes: readonly number[]): number | undefined {
    const from = String.fromCharCode(...codes);
    const to = attributes?.map?.get(from) ?? this.signals.attributes[signal]?.map?.get(from);
    if (to === undefined || to.length === 1) return to?.charCodeAt(0);
    const problem = `the WFCMap of ${quote(this.signals.names[signal])} leaves a choice for ${quote(from)}`;
    refuse(problem, "Map it to one character", this.place);
  }
}
