import type { Pair } from "@atspeed/circuit";
import { decodeText } from "@atspeed/netlist-io";
import {
  looksLikeStil,
  parseStil,
  PatternReader,
  type PatternSet,
  type StilPatterns,
} from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { contentOf, fileOf } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import type { TestFile } from "./test-set.js";

export interface Rows extends PatternSet {
  /** They are the whole file, and have one vector each where the model needs two. */
  readonly isSequence?: boolean;
}

export type Batch = Rows | StilPatterns;

export interface Reading {
  /** How many vectors a test of the model has. Default 2. */
  readonly vectors?: 1 | 2;
  /** Tests in a batch, which lasts until the next is drawn. Default: one batch, which lasts. */
  readonly batchSize?: number;
  readonly onRead?: (fraction: number) => void;
}

const CHUNK_BYTES = 1 << 18;

const isOneVector = ({ v1, v2 }: Pair): boolean => v1 === v2;

async function* chunksOf(input: TestFile, { onRead }: Reading): AsyncGenerator<Uint8Array, void> {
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

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    whole.set(chunk, end);
    end += chunk.length;
  }
  return whole;
}

/** A pattern file or STIL, told apart by its first bytes. STIL, and what may be a sequence, come whole. */
export async function* readBatches(
  input: TestFile,
  chip: Chip,
  job: RunningJob,
  reading: Reading,
): AsyncGenerator<Batch, void> {
  const { vectors = 2, batchSize = Infinity } = reading;
  const file = fileOf(input);
  const reader = new PatternReader(chip.circuit, { file });
  const stil: Uint8Array[] = [];
  let isStil: boolean | undefined;
  let mayBeSequence = vectors === 2;
  let checked = 0;

  for await (const chunk of chunksOf(input, reading)) {
    isStil ??= looksLikeStil(decodeText(chunk, { file }));
    if (isStil) stil.push(new Uint8Array(chunk));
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

  if (isStil) {
    yield parseStil(joined(stil), chip, { file, onWarning: job.warn });
    return;
  }
  const rest = reader.finish();
  yield { ...rest, isSequence: mayBeSequence && rest.pairs.length > 0 && rest.pairs.every(isOneVector) };
}

/** The file as it stands, with no check against a test mode. */
export async function readWhole(input: TestFile, chip: Chip, job: RunningJob): Promise<Batch> {
  return (await readBatches(input, chip, job, {}).next()).value!;
}
