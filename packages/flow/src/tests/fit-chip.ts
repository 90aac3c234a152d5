import { locate } from "@atspeed/circuit";
import { decodeText } from "@atspeed/netlist-io";
import { ignoresChains } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { type ChipOptions, loadChip } from "../chip/load.js";
import { fileOf } from "../job/input.js";
import { chunksOf, joined } from "./batches.js";
import { hasChains } from "./captures.js";
import type { TestFile } from "./test-set.js";

/** Room for the names of a million flip-flops. */
const MOST_HEADER_BYTES = 1 << 26;

/** Reads a file until `isEnough` says so. A pipe can be read only once, so the file comes back as a new input. */
async function peek(
  input: TestFile,
  isEnough: (start: string) => boolean,
): Promise<[start: string, whole: TestFile]> {
  const file = fileOf(input);
  let onRead: ((fraction: number) => void) | undefined;
  const chunks = chunksOf(input, (fraction) => onRead?.(fraction));
  const seen: Uint8Array[] = [];
  let start = "";

  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    seen.push(next.value.slice());
    start = decodeText(joined(seen), { file });
    if (isEnough(start) || start.length > MOST_HEADER_BYTES) break;
  }

  async function* stream(listener?: typeof onRead): AsyncGenerator<Uint8Array, void> {
    onRead = listener;
    yield* seen.splice(0);
    yield* chunks;
  }
  return [start, typeof input === "object" && "stream" in input ? { ...input, stream } : input];
}

/**
 * The chip that a file of tests was written for, and the file to read. That is the given chip, unless the file is
 * from a run that did not find the chip's chains: then it is the chip that `options` give with `assumeFullScan`.
 */
export async function chipForTests(
  chip: Chip,
  input: TestFile,
  options: ChipOptions,
): Promise<[Chip, TestFile]> {
  if (!hasChains(chip)) return [chip, input];
  const [start, tests] = await peek(input, (text) => ignoresChains(text, chip) !== undefined);
  if (!ignoresChains(start, chip)) return [chip, tests];

  const assumed = await loadChip({
    ...options,
    assumeFullScan: true,
    onNote: undefined,
    onWarning: undefined,
  });
  const isStil = start.startsWith("STIL");
  if (!isStil && ignoresChains(start, assumed)) return [chip, tests];
  options.onWarning?.(
    `${locate({ file: fileOf(input) })}these tests were made without the chip's scan chains, so they are read as with \`assumeFullScan\`. They cannot be applied to this chip: generate them again.`,
  );
  return [assumed, tests];
}
