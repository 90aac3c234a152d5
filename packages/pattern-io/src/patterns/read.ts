import type { Circuit, Pair } from "@atspeed/circuit";
import type { ScanDesign } from "@atspeed/scan";
import { PatternLines } from "./lines.js";
import type { PatternSet } from "./pattern-set.js";
import { chunksOf, LineSplitter } from "./splitter.js";

interface PatternReaderOptions {
  /** Named in errors. */
  readonly file?: string;
  /**
   * Given the circuit's ports, a file that states its version may be from a run that saw less of the chip. A source
   * that it lacks is then `X`, with a warning, and a response at a port that is no output of the circuit is dropped.
   */
  readonly scan?: ScanDesign;
  readonly onWarning?: (message: string) => void;
}

/** Reads a pattern file of version 1 and of any size from chunks of bytes, cut anywhere. */
export class PatternReader {
  readonly #lines: PatternLines;
  readonly #splitter: LineSplitter;

  constructor(circuit: Circuit, { file, scan, onWarning }: PatternReaderOptions = {}) {
    const leeway = scan && { ports: new Set(scan.ports.map(({ name }) => name)), onWarning };
    this.#lines = new PatternLines(circuit, file, 1, leeway, onWarning);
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
  options: PatternReaderOptions = {},
): PatternSet {
  const reader = new PatternReader(circuit, options);
  for (const chunk of chunksOf(source)) reader.push(chunk);
  return reader.finish();
}
