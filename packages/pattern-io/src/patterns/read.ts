import type { Circuit, Pair } from "@atspeed/circuit";
import { PatternLines } from "./lines.js";
import type { PatternSet } from "./pattern-set.js";
import { chunksOf, LineSplitter } from "./splitter.js";

/** Reads a pattern file of version 1 and of any size from chunks of bytes, cut anywhere. */
export class PatternReader {
  readonly #lines: PatternLines;
  readonly #splitter: LineSplitter;

  /** `file` is named in errors. */
  constructor(circuit: Circuit, { file }: { file?: string } = {}) {
    this.#lines = new PatternLines(circuit, file);
    this.#splitter = new LineSplitter(this.#lines);
  }

  /** The caller may reuse the chunk's memory afterwards. */
  push(chunk: Uint8Array): void {
    this.#splitter.push(chunk);
  }

  /** The tests that have been read and not yet taken. */
  get pending(): readonly Pair[] {
    return this.#lines.pairs;
  }

  /** Takes the first of those, for a caller that works through the file and need not hold it. */
  take(count: number): PatternSet {
    return this.#lines.handOut(count);
  }

  /** Lets later tests overwrite the vectors of a set from `take`. Give each set back at most once. */
  recycle(set: PatternSet): void {
    this.#lines.recycle(set);
  }

  /** Ends the file, and gives all the tests that have not been taken. */
  finish(): PatternSet {
    this.#splitter.finish();
    return this.#lines.handOut(this.pending.length);
  }
}

/** Reads a whole pattern file of version 1, or throws an `InputError` that says where and why it cannot. */
export function parsePatterns(
  source: string | Uint8Array,
  circuit: Circuit,
  options: { file?: string } = {},
): PatternSet {
  const reader = new PatternReader(circuit, options);
  for (const chunk of chunksOf(source)) reader.push(chunk);
  return reader.finish();
}
