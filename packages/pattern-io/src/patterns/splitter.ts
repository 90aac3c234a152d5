import { InputError, type Place } from "@atspeed/circuit";
import { decodeText } from "@atspeed/netlist-io";
import { concatenate } from "../bytes.js";
import { isLineEnd } from "./lines.js";

const [LINE_FEED, RETURN] = [0x0a, 0x0d];
const SNIFFED_BYTES = 4;
/** Room for the names of millions of flip-flops. */
const LONGEST_LINE = 1 << 28;

/** Whether a file that starts so is gzip or UTF-16, whose bytes are not its characters. */
function isEncoded(start: Uint8Array): boolean {
  return start[0] === 0x1f || start[0] >= 0xfe || start.includes(0);
}

/** What is given the lines of a file, in order. */
export interface LineTaker {
  readonly place: Place;
  /** Takes the line at `start` if it can without a search for its end, and returns that end; else -1. */
  takeRegularRow(bytes: Uint8Array, start: number): number;
  /** Takes any line, without its line end. */
  take(bytes: Uint8Array): void;
}

/** Cuts a file of any size into lines, from chunks of bytes that are cut anywhere. */
export class LineSplitter {
  readonly #lines: LineTaker;
  /** Copies of the bytes that wait for more: an unfinished line, or all of a file that needs decoding. */
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #encoding?: "plain" | "encoded";
  #afterReturn = false;

  constructor(lines: LineTaker) {
    this.#lines = lines;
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

  /** Ends the file. */
  finish(): void {
    if (this.#encoding !== "plain") {
      this.#split(new TextEncoder().encode(decodeText(this.#release(), this.#lines.place)));
    }
    if (this.#heldBytes > 0) this.#split(Uint8Array.of(LINE_FEED));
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

export function* chunksOf(source: string | Uint8Array): Generator<Uint8Array, void> {
  const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
