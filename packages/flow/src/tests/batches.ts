import { InputError, type Pair } from "@atspeed/circuit";
import { looksLikeStil, looksLikeTestSet, PatternReader, type PatternSet, type StilStream } from "@atspeed/pattern-io";
import { pacer } from "@atspeed/tasks";
import { decodeText, LIMITS } from "@atspeed/text";
import { contentOf, fileOf } from "../job/input.js";
import { type GroupedTests, groupsOfStil, groupsOfVersion2 } from "./grouped.js";
import { joinedGroups } from "./held.js";
import type { Setting } from "./mode.js";
import type { TestFile } from "./test-set.js";

export interface Rows extends PatternSet {
  /** They are the whole file, and have one vector each where the model needs two. */
  readonly isSequence?: boolean;
}

export type Batch = Rows | GroupedTests;

export interface Reading {
  /** How many vectors a test of the model has. Default 2. */
  readonly vectors?: 1 | 2;
  /** Tests in a batch, which lasts until the next is drawn. Default: one batch, which lasts. */
  readonly batchSize?: number;
  /** STIL may come in several batches, each with the counts of the file so far. They last. */
  readonly splitsStil?: boolean;
  readonly onRead?: (fraction: number) => void;
}

const CHUNK_BYTES = 1 << 18;

const isOneVector = ({ v1, v2 }: Pair): boolean => v1 === v2;

export async function* chunksOf(
  input: TestFile,
  onRead?: Reading["onRead"],
): AsyncGenerator<Uint8Array, void> {
  if (typeof input === "object" && "stream" in input) {
    // A file is read without waiting, so nothing else would let a signal in.
    const pace = pacer();
    for await (const chunk of input.stream(onRead)) {
      yield chunk;
      if (pace.isDue()) await pace.pause();
    }
    return;
  }

  const bytes = new TextEncoder().encode(decodeText(contentOf(input), { file: fileOf(input) }));
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    onRead?.(start / bytes.length);
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

export function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    whole.set(chunk, end);
    end += chunk.length;
  }
  return whole;
}

function stilStream(input: TestFile, chunks = chunksOf(input)): StilStream {
  const include = typeof input === "object" && "stream" in input ? input.include : undefined;
  return { file: fileOf(input), chunks, include: include && ((name) => stilStream(include(name))) };
}

async function wholeOf(chunks: AsyncIterable<Uint8Array>, file?: string): Promise<Uint8Array> {
  const held: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > LIMITS.fileBytes) {
      const problem = `a pattern file of version 2 may hold ${LIMITS.fileBytes} bytes, and this one has more`;
      throw new InputError(problem, "Split it, or use STIL", { file });
    }
    held.push(new Uint8Array(chunk));
  }
  return joined(held);
}

/** A pattern file or STIL, told apart by its first bytes. */
export async function* readBatches(
  input: TestFile,
  setting: Setting,
  reading: Reading,
): AsyncGenerator<Batch, void> {
  const file = fileOf(input);
  const rest = chunksOf(input, reading.onRead);
  const { value: first = new Uint8Array() } = await rest.next();
  const start = decodeText(first, { file });
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    yield first;
    yield* rest;
  }

  if (looksLikeStil(start)) {
    const parts = groupsOfStil(stilStream(input, chunks()), setting);
    if (reading.splitsStil) yield* parts;
    else yield await joinedGroups(parts, file);
  } else if (looksLikeTestSet(start)) yield groupsOfVersion2(await wholeOf(chunks(), file), setting, file);
  else yield* readRows(chunks(), setting, reading, file);
}

/** The rows of version 1 come in several batches, unless they may be a sequence. */
async function* readRows(
  chunks: AsyncIterable<Uint8Array>,
  setting: Setting,
  reading: Reading,
  file?: string,
): AsyncGenerator<Rows, void> {
  const { vectors = 2, batchSize = Infinity } = reading;
  const { chip, job } = setting;
  const reader = new PatternReader(chip.circuit, { file, scan: chip.scan, onWarning: job.warn });
  let mayBeSequence = vectors === 2;
  let checked = 0;

  for await (const chunk of chunks) {
    reader.push(chunk);
    while (mayBeSequence && checked < reader.pending.length) {
      mayBeSequence = isOneVector(reader.pending[checked++]);
    }
    while (!mayBeSequence && reader.pending.length >= batchSize) {
      const batch = reader.take(batchSize);
      yield batch;
      reader.recycle(batch);
    }
    // A reader of batches has no use for the rest once it has stopped. Any other gets whole rows or none.
    if (job.run.signal?.aborted && batchSize < Infinity && !mayBeSequence) return;
  }

  const rest = reader.finish();
  yield { ...rest, isSequence: mayBeSequence && rest.pairs.length > 0 && rest.pairs.every(isOneVector) };
}

/** Rows as they stand, with no check against a test mode. */
export async function readWhole(input: TestFile, setting: Setting): Promise<Batch> {
  return (await readBatches(input, setting, {}).next()).value!;
}
