import type { Pair } from "@atspeed/circuit";
import { decodeText } from "@atspeed/netlist-io";
import { looksLikeStil, looksLikeTestSet, PatternReader, type PatternSet } from "@atspeed/pattern-io";
import { contentOf, fileOf } from "../job/input.js";
import { type GroupedTests, groupsOfStil, groupsOfVersion2 } from "./grouped.js";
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
  readonly onRead?: (fraction: number) => void;
}

const CHUNK_BYTES = 1 << 18;

const isOneVector = ({ v1, v2 }: Pair): boolean => v1 === v2;

export async function* chunksOf(
  input: TestFile,
  onRead?: Reading["onRead"],
): AsyncGenerator<Uint8Array, void> {
  if (typeof input === "object" && "stream" in input) {
    yield* input.stream(onRead);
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

function groupedReader(start: string): typeof groupsOfStil | undefined {
  if (looksLikeStil(start)) return groupsOfStil;
  return looksLikeTestSet(start) ? groupsOfVersion2 : undefined;
}

/**
 * A pattern file or STIL, told apart by its first bytes. Only the rows of version 1 come in several batches, unless
 * they may be a sequence.
 */
export async function* readBatches(
  input: TestFile,
  setting: Setting,
  reading: Reading,
): AsyncGenerator<Batch, void> {
  const { vectors = 2, batchSize = Infinity, onRead } = reading;
  const { chip, job } = setting;
  const file = fileOf(input);
  const reader = new PatternReader(chip.circuit, { file, scan: chip.scan, onWarning: job.warn });
  const held: Uint8Array[] = [];
  let format: { readGroups?: typeof groupsOfStil } | undefined;
  let mayBeSequence = vectors === 2;
  let checked = 0;

  for await (const chunk of chunksOf(input, onRead)) {
    format ??= { readGroups: groupedReader(decodeText(chunk, { file })) };
    if (format.readGroups) held.push(new Uint8Array(chunk));
    else reader.push(chunk);

    while (mayBeSequence && checked < reader.pending.length) {
      mayBeSequence = isOneVector(reader.pending[checked++]);
    }
    while (!mayBeSequence && reader.pending.length >= batchSize) {
      const batch = reader.take(batchSize);
      yield batch;
      reader.recycle(batch);
    }
  }

  if (format?.readGroups) {
    yield format.readGroups(joined(held.splice(0)), setting, file);
    return;
  }
  const rest = reader.finish();
  yield { ...rest, isSequence: mayBeSequence && rest.pairs.length > 0 && rest.pairs.every(isOneVector) };
}

/** Rows as they stand, with no check against a test mode. */
export async function readWhole(input: TestFile, setting: Setting): Promise<Batch> {
  return (await readBatches(input, setting, {}).next()).value!;
}
