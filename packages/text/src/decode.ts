import { decompress } from "./gunzip.js";

/** Finds the file that the file `from` includes by this name. Undefined if there is none. */
export type FindIncluded = (
  name: string,
  from?: string,
) => { readonly file: string; readonly content: string | Uint8Array } | undefined;

const SNIFFED_BYTES = 4096;

/**
 * A user's file as text with `\n` line ends, plain spaces and no byte order mark. Reads gzip, UTF-8, UTF-16 with or
 * without a mark, and Latin-1. Throws an `InputError` for damaged gzip or a file past the size limit.
 */
export function decodeText(source: string | Uint8Array, { file }: { file?: string } = {}): string {
  const decoded = typeof source === "string" ? source : decodeBytes(decompress(source, file));
  let text = decoded.startsWith("\ufeff") ? decoded.slice(1) : decoded;
  if (text.endsWith("\x1a")) text = text.slice(0, -1); // The end-of-file mark of DOS.
  if (text.includes("\u00a0")) text = text.replaceAll("\u00a0", " "); // From text pasted out of a web page.
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** A copy of a piece of a file's text. The piece itself would keep the whole text in memory. */
export function detached(piece: string): string {
  return ` ${piece}`.slice(1);
}

/**
 * `decodeText` for unpacked bytes that come in chunks. The first chunk tells the encoding. Call the result without a
 * chunk at the end.
 */
export function chunkDecoder(): (chunk?: Uint8Array) => string {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let endsInReturn = false;

  return (chunk) => {
    decoder ??= new TextDecoder(chunk && encodingOf(chunk));
    const decoded = decoder.decode(chunk, { stream: chunk !== undefined });
    const text = endsInReturn && decoded.startsWith("\n") ? decoded.slice(1) : decoded;
    if (decoded) endsInReturn = decoded.endsWith("\r");
    const plain = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
    return (plain.endsWith("\x1a") ? plain.slice(0, -1) : plain).replaceAll("\u00a0", " ");
  };
}

function encodingOf(start: Uint8Array): string {
  const wide = utf16Order(start);
  if (wide) return wide;
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(start, { stream: true });
    return "utf-8";
  } catch {
    return start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf ? "utf-8" : "latin1";
  }
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder(hasUtf8Mark ? "utf-8" : "latin1").decode(bytes);
  }
}

/** Our formats are mostly ASCII, so UTF-16 without a mark shows as a zero in every other byte. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sniffed = Math.min(bytes.length, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let at = 0; at < sniffed; at++) if (bytes[at] === 0) zeros[at & 1]++;
  if (Math.abs(zeros[0] - zeros[1]) * 8 <= sniffed) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}
