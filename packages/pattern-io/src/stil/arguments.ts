// The data that a call passes, to stand in for the `#` and `%` signs of what it calls.
import type { Assignment } from "./assignment.js";

/** As the code of a character: the signal keeps the one that it has, or does nothing at all. */
export const KEPT = -1;
export const NO_CHARACTER = 0;

/** The characters that are passed for one signal: every `stride`th of a text, from `first`. */
class Argument {
  /** Taken by `#` signs. */
  used = 0;
  /** A `%` has read the next one without taking it. */
  isPeeked = false;
  readonly length: number;

  constructor(
    /** The signal or group that they are passed to. */
    readonly name: string,
    private readonly text: string,
    private readonly first: number,
    private readonly stride: number,
    private readonly isOutput: boolean,
  ) {
    this.length = text.length / stride;
  }

  /**
   * The code of the character for one sign. `turnsLeft` is that of a `Shift` block, and `reserved` characters are for
   * the vectors after it. A short chain is padded: in front for an input, which keeps its character, and behind for
   * an output.
   */
  next(takes: boolean, turnsLeft: number, reserved: number): number {
    const left = this.length - this.used - reserved;
    if (left < turnsLeft || left <= 0) {
      if (this.#isInput) return KEPT;
      if (left <= 0) return NO_CHARACTER;
    }
    this.isPeeked = !takes;
    return this.text.charCodeAt(this.first + this.stride * (takes ? this.used++ : this.used));
  }

  /** What `next` would give for one `#` in each of so many turns. `pad` is the character that the signal has. */
  nextAll(turns: number, reserved: number, pad: number): Uint8Array {
    const { text, stride } = this;
    const count = Math.max(0, Math.min(turns, this.length - this.used - reserved));
    const start = this.#isInput ? turns - count : 0;
    const codes = new Uint8Array(turns).fill(pad, 0, start);
    for (let turn = 0, at = this.first + stride * this.used; turn < count; turn++, at += stride)
      codes[start + turn] = text.charCodeAt(at);
    this.used += count;
    this.isPeeked &&= count === 0;
    return codes;
  }

  get #isInput(): boolean {
    return !this.isOutput && !"HLXT".includes(this.text.charAt(this.first));
  }
}

export class Arguments {
  /** A two-way signal may be passed data twice, in a group of inputs and in one of outputs. */
  readonly #bySignal = new Map<number, Argument[]>();

  /** A group's characters are a row per use. `isOutput` is by signal. */
  add({ name, signals, characters }: Assignment, isOutput: readonly boolean[]): void {
    signals.forEach((signal, first) =>
      this.hand(signal, new Argument(name, characters, first, signals.length, isOutput[signal])),
    );
  }

  hand(signal: number, argument: Argument): void {
    const others = this.#bySignal.get(signal)?.filter(({ name }) => name !== argument.name);
    this.#bySignal.set(signal, others ? [...others, argument] : [argument]);
  }

  /** For a sign in an assignment to `name`. */
  of(signal: number, name: string): Argument | undefined {
    const all = this.#bySignal.get(signal);
    if (!all || all.length === 1) return all?.[0];
    return all.find((argument) => argument.name === name) ?? all.at(-1);
  }

  /** The first that is not used up, unless it is also among the `callers`, who may still use it. */
  leftOver(callers: Arguments): { signal: number; argument: Argument } | undefined {
    let left: { signal: number; argument: Argument } | undefined;
    this.#bySignal.forEach((all, signal) => {
      for (const argument of all) {
        const isUsedUp = argument.used + Number(argument.isPeeked) >= argument.length;
        if (!isUsedUp && callers.of(signal, argument.name) !== argument) left ??= { signal, argument };
      }
    });
    return left;
  }
}
