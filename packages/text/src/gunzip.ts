import { InputError } from "@atspeed/circuit";
import { Gunzip } from "fflate";
import { LIMITS } from "./limits.js";

/** Deflate expands at most about 1000-fold, so one step overshoots the limit by little. */
const STEP_BYTES = 1 << 15;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The bytes themselves, or their content if they are gzip. */
export function decompress(bytes: Uint8Array, file?: string, limit: number = LIMITS.fileBytes): Uint8Array {
  const tooLarge = (): InputError =>
    new InputError(
      `the file holds more than ${limit} bytes, which is the limit`,
      "Split it into smaller files",
      {
        file,
      },
    );
  if (bytes.length > limit) throw tooLarge();
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;

  const chunks: Uint8Array[] = [];
  let size = 0;
  let memberStart = 0;
  const members: { from: number; to: number; trailerEnd: number }[] = [];
  const endMember = (trailerEnd: number): void => {
    members.push({ from: memberStart, to: size, trailerEnd });
    memberStart = size;
  };
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
  });
  stream.onmember = endMember;
  try {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged(file);
  }
  endMember(bytes.length);

  const content = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    content.set(chunk, filled);
    filled += chunk.length;
  }
  // fflate does not check the trailers, and a flipped bit must not become another circuit.
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const { from, to, trailerEnd } of members) {
    if (trailerEnd < 18 || view.getInt32(trailerEnd - 8, true) !== crc32(content, from, to))
      throw damaged(file);
  }
  return content;
}

function damaged(file?: string): InputError {
  return new InputError("the gzip data is damaged or cut short", "Copy or compress the file again", { file });
}

function crc32(bytes: Uint8Array, from: number, to: number): number {
  let crc = -1;
  for (let at = from; at < to; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}
