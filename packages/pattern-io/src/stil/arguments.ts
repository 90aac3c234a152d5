// The data that a call passes, to stand in for the `#` and `%` signs of what it calls.
import type { Assignment } from "./assignment.js";

/** The characters that are passed for one signal. */
export interface Argument {
  /** The signal or group that they are passed to. */
  readonly target: string;
  readonly text: string;
  /** Taken by `#` signs. */
  used: number;
  /** A `%` has read the next one without taking it. */
  isPeeked: boolean;
}

export class Arguments {
  /** A two-way signal may be passed data twice, in a group of inputs and in one of outputs. */
  readonly #bySignal = new Array<Argument[] | undefined>();

  /** A group's characters are a row per use. */
  add({ target, signals, characters }: Assignment): void {
    signals.forEach((signal, first) => {
      let text = signals.length === 1 ? characters : "";
      if (signals.length > 1)
        for (let at = first; at < characters.length; at += signals.length) text += characters[at];

      const others = this.#bySignal[signal]?.filter((other) => other.target !== target) ?? [];
      this.#bySignal[signal] = [...others, { target, text, used: 0, isPeeked: false }];
    });
  }

  /** For a sign in an assignment to `target`. */
  of(signal: number, target: string): Argument | undefined {
    const all = this.#bySignal[signal];
    if (!all || all.length === 1) return all?.[0];
    return all.find((argument) => argument.target === target) ?? all.at(-1);
  }

  /** The first that is not used up. */
  leftOver(): (Argument & { readonly signal: number }) | undefined {
    for (const [signal, all = []] of this.#bySignal.entries()) {
      const left = all.find(({ text, used, isPeeked }) => used + Number(isPeeked) < text.length);
      if (left) return { ...left, signal };
    }
    return undefined;
  }
}
