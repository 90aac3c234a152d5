import type { Pair } from "@atspeed/circuit";
import { decodeText } from "@atspeed/netlist-io";
import {
  looksLikeStil,
  parseStil,
  PatternReader,
  type PatternSet,
  type StilPatterns,
} from "@atspeed/pattern-io";
import type { Design } from "../design/load.js";
import { streamInput } from "../frame/input.js";
import { warn } from "../frame/terminal.js";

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

const isOneVector = ({ v1, v2 }: Pair): boolean => v1 === v2;

/** A pattern file or STIL, told apart by its first bytes. STIL, and what may be a sequence, come whole. */
export async function* readBatches(
  file: string,
  design: Design,
  { vectors = 2, batchSize = Infinity, onRead }: Reading,
): AsyncGenerator<Batch, void> {
  const reader = new PatternReader(design.circuit, { file });
  const stil: Uint8Array[] = [];
  let isStil: boolean | undefined;
  let [mayBeSequence, checked] = [vectors === 2, 0];
  for await (const chunk of streamInput(file, onRead)) {
    isStil ??= looksLikeStil(decodeText(chunk, { file }));
    if (isStil) stil.push(Buffer.from(chunk));
    else reader.push(chunk);
    while (mayBeSequence && checked < reader.pending.length)
      mayBeSequence = isOneVector(reader.pending[checked++]);
    while (!mayBeSequence && reader.pending.length >= batchSize) {
      const batch = reader.take(batchSize);
      yield batch;
      reader.recycle(batch);
    }
  }
  if (isStil) {
    yield parseStil(Buffer.concat(stil), design, { file, onWarning: warn });
    return;
  }
  const rest = reader.finish();
  yield { ...rest, isSequence: mayBeSequence && rest.pairs.length > 0 && rest.pairs.every(isOneVector) };
}

/** The file as it stands, with no check against a test mode. */
export async function readPatterns(file: string, design: Design): Promise<Batch> {
  return (await readBatches(file, design, {}).next()).value!;
}
