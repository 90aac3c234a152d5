import type { Place } from "@atspeed/circuit";
import { detached } from "@atspeed/text";

export interface SourceFile {
  readonly file?: string;
  readonly text: string;
}

/** From `start` on, up to the next span, the preprocessed text is a copy of a file from `offset` on. */
export interface Span {
  readonly start: number;
  readonly from: SourceFile;
  readonly offset: number;
}

/**
 * A file after preprocessing. Its lines are those of the file: inside what a macro or an `include brought, lines end
 * in a carriage return, which counts as none.
 */
export class Source {
  readonly #lineEnds = new Map<SourceFile, number[]>();

  constructor(
    readonly original: SourceFile,
    readonly text: string,
    readonly spans: readonly Span[],
    /** The offsets of the conditionals that the user did not decide, in ascending order. */
    readonly choices: readonly number[],
    /** Whether the text between modules can be written back with its directives, and mean the same. */
    readonly keepsDirectives: boolean,
  ) {}

  /** Where an offset lies, if that is in an included file. */
  includedPlace(offset: number): Place | undefined {
    const span = this.#spanAt(offset);
    if (span.from === this.original) return undefined;
    return { file: span.from.file, line: this.#lineIn(span.from, span.offset + offset - span.start) };
  }

  isIncluded(offset: number): boolean {
    return this.#spanAt(offset).from !== this.original;
  }

  /** The offset of the first conditional in a stretch. */
  choiceWithin(start: number, end: number): number | undefined {
    const choice = this.choices.at(countUpTo(this.choices.length, (at) => this.choices[at] <= start));
    return choice !== undefined && choice < end ? choice : undefined;
  }

  /** A stretch of the preprocessed text. It is a copy, so the file can be freed. */
  copy(start: number, end: number): string {
    return detached(this.text.slice(start, end)).replaceAll("\r", "\n");
  }

  /** The text between two tokens, or from the file's start or to its end, as the user wrote it. */
  between(start: number, end?: number): string {
    if (!this.keepsDirectives) return this.copy(start, end ?? this.text.length);
    const from = start === 0 ? 0 : this.#offsetInFile(start - 1) + 1;
    return detached(this.original.text.slice(from, end === undefined ? undefined : this.#offsetInFile(end)));
  }

  /** The text from one token to the end of another, as the user wrote it. */
  across(start: number, end: number): string {
    if (!this.keepsDirectives) return this.copy(start, end);
    return detached(this.original.text.slice(this.#offsetInFile(start), this.#offsetInFile(end - 1) + 1));
  }

  /** An included file may have thousands of modules that each fail, so its lines are counted once. */
  #lineIn(file: SourceFile, offset: number): number {
    const ends = this.#lineEnds.get(file) ?? Array.from(file.text.matchAll(/\n/g), ({ index }) => index);
    this.#lineEnds.set(file, ends);
    return 1 + countUpTo(ends.length, (at) => ends[at] < offset);
  }

  #offsetInFile(offset: number): number {
    const span = this.#spanAt(offset);
    return span.offset + offset - span.start;
  }

  #spanAt(offset: number): Span {
    return this.spans[countUpTo(this.spans.length, (at) => this.spans[at].start <= offset) - 1];
  }
}

/** How many of the first items pass a test that no later one passes. */
function countUpTo(length: number, passes: (at: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
