import { type Circuit, InputError, type Pair } from "@atspeed/circuit";
import { decodeText } from "@atspeed/netlist-io";
import { concatenate } from "../bytes.js";
import { isLineEnd, PatternLines } from "./lines.js";
import type { PatternSet } from "./pattern-set.js";

const [LINE_FEED, RETURN] = [0x0a, 0x0d];
const SNIFFED_BYTES = 4;
/** Room for the names of millions of flip-flops. */
const LONGEST_LINE = 1 << 28;

/** Whether a file that starts so is gzip or UTF-16, whose bytes are not its characters. */
function isEncoded(start: Uint8Array): boolean {
  return start[0] === 0x1f || start[0] >= 0xfe || start.includes(0);
}

/** Reads a pattern file of any size from chunks of bytes, cut anywhere. */
export class PatternReader {
  readonly #lines: PatternLines;
  /** Copies of the bytes that wait for more: an unfinished line, or all of a file that needs decoding. */
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #encoding?: "plain" | "encoded";
  #afterReturn = false;

  /** `file` is named in errors. */
  constructor(circuit: Circuit, { file }: { file?: string } = {}) {
    this.#lines = new PatternLines(circuit, file);
  }

  /** The caller may reuse the chunk's memory afterwards. */
  push(chunk: Uint8Array): void {
    if (this.#encoding === "plain") return this.#split(chunk);
    this.#hold(chunk);
    if (this.#encoding || this.#heldBytes < SNIFFED_BYTES) return;
    const start = this.#release();
    this.#encoding = isEncoded(start.subarray(0, SNIFFED_BYTES)) ? "encoded" : "plain";
    this.push(start);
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
    if (this.#encoding !== "plain") {
      this.#split(new TextEncoder().encode(decodeText(this.#release(), this.#lines.place)));
    }
    if (this.#heldBytes > 0) this.#split(Uint8Array.of(LINE_FEED));
    return this.#lines.handOut(this.pending.length);
  }

  #split(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length;) {
      if (this.#afterReturn && bytes[start] === LINE_FEED) start++;
      this.#afterReturn = false;
      let end = this.#heldBytes > 0 ? -1 : this.#lines.takeRegularRow(bytes, start);
      if (end < 0) {
        for (end = start; end < bytes.length && !isLineEnd(bytes[end]);) end++;
        this.#hold(bytes.subarray(start, end + 1));
        if (end === bytes.length) return;
        const line = this.#release();
        if (this.#lines.takeRegularRow(line, 0) < 0) this.#lines.take(line.subarray(0, -1));
      }
      this.#afterReturn = bytes[end] === RETURN;
      start = end + 1;
    }
  }

  #hold(bytes: Uint8Array): void {
    this.#held.push(new Uint8Array(bytes));
    this.#heldBytes += bytes.length;
    if (this.#heldBytes <= LONGEST_LINE) return;
    const what = this.#encoding === "encoded" ? "a UTF-16 or gzip file" : "a line";
    const remedy = "Give a pattern file as plain UTF-8 text";
    throw new InputError(`${what} may hold at most ${LONGEST_LINE} bytes`, remedy, this.#lines.place);
  }

  #release(): Uint8Array {
    const bytes = this.#held.length === 1 ? this.#held[0] : concatenate(this.#held);
    this.#held = [];
    this.#heldBytes = 0;
    return bytes;
  }
}

const CHUNK_BYTES = 1 << 20;

/** Reads a whole pattern file, or throws an `InputError` that says where and why it cannot. */
export function parsePatterns(
  source: string | Uint8Array,
  circuit: Circuit,
  options: { file?: string } = {},
): PatternSet {
  const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const reader = new PatternReader(circuit, options);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) reader.push(bytes.subarray(at, at + CHUNK_BYTES));
  return reader.finish();
}
