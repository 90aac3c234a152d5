import type { Circuit } from "@atspeed/circuit";
import { endpointNames, formatNames, sourceNames } from "./header.js";
import type { PatternSet } from "./pattern-set.js";

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const DIGITS = encode("01x");
const BEFORE_RESPONSE = encode(" : ");
const [SPACE, LINE_FEED] = encode(" \n");
const CHUNK_BYTES = 1 << 18;

function putDigits(values: Uint8Array, count: number, chunk: Uint8Array, start: number): number {
  if (values.length !== count)
    throw new RangeError(`a vector has ${values.length} values instead of ${count}`);
  for (let at = 0; at < count; at++) chunk[start + at] = DIGITS[values[at]];
  return start + count;
}

/** The lines that name the columns, and the rows. */
export function* writeTable(circuit: Circuit, { pairs, responses }: PatternSet): Generator<Uint8Array, void> {
  yield encode(`inputs${formatNames(sourceNames(circuit))}\n`);
  if (responses) yield encode(`outputs${formatNames(endpointNames(circuit))}\n`);
  const { sourceCount, endpoints } = circuit;
  const longestRow = 2 * sourceCount + endpoints.length + 5;
  const rowsPerChunk = Math.ceil(CHUNK_BYTES / longestRow);
  for (let first = 0; first < pairs.length; first += rowsPerChunk) {
    const last = Math.min(pairs.length, first + rowsPerChunk);
    const chunk = new Uint8Array((last - first) * longestRow);
    let at = 0;
    for (let row = first; row < last; row++) {
      const { v1, v2 } = pairs[row];
      at = putDigits(v1, sourceCount, chunk, at);
      if (v2 !== v1) {
        chunk[at] = SPACE;
        at = putDigits(v2, sourceCount, chunk, at + 1);
      }
      if (responses) {
        chunk.set(BEFORE_RESPONSE, at);
        at = putDigits(responses[row], endpoints.length, chunk, at + BEFORE_RESPONSE.length);
      }
      chunk[at++] = LINE_FEED;
    }
    yield chunk.subarray(0, at);
  }
}

/** A pattern file in chunks of UTF-8. A pair whose `v1` and `v2` are the same array gets a row of one vector. */
export function* writePatterns(circuit: Circuit, patterns: PatternSet): Generator<Uint8Array, void> {
  yield encode("# atspeed patterns 1\n");
  yield* writeTable(circuit, patterns);
}
