import { InputError } from "@atspeed/circuit";
import { decodeText, type ParseOptions, quote } from "@atspeed/netlist-io";

/** A file's content with its name, which messages give and which may tell its format. */
interface NamedInput {
  readonly file: string;
  /** A function is called when the content is needed, so that a large file need not stay in memory. */
  readonly content: string | Uint8Array | (() => Uint8Array);
  /** For Verilog and Liberty: finds the files that it includes. */
  readonly findIncluded?: ParseOptions["include"];
}

/** What a file holds, never its path: text, or bytes that may be gzip. */
export type Input = string | Uint8Array | NamedInput;

const LIKE_A_PATH = /^[^\s();]*\.[a-z]\w*$/i;

function isBare(input: unknown): input is string | Uint8Array {
  return typeof input === "string" || input instanceof Uint8Array;
}

export function fileOf(input: string | Uint8Array | { readonly file?: string }): string | undefined {
  return isBare(input) ? undefined : input.file;
}

export function includeOf(input: Input): NamedInput["findIncluded"] {
  return isBare(input) ? undefined : input?.findIncluded;
}

/** The content as it was given, which may be a function that has yet to read it. */
export function sourceOf(input: Input): NamedInput["content"] {
  if (typeof input === "string" && input.length < 1024 && LIKE_A_PATH.test(input)) {
    throw new InputError(`${quote(input)} looks like a path`, "Read the file, and give what it holds");
  }

  const source = isBare(input) ? input : input?.content;
  if (isBare(source) || typeof source === "function") return source;
  throw new InputError(
    "an input is missing, or is neither text nor bytes",
    "Give either, or { file, content }",
  );
}

export function contentOf(input: Input): string | Uint8Array {
  const source = sourceOf(input);
  return typeof source === "function" ? source() : source;
}

export function textOf(input: Input): string {
  return decodeText(contentOf(input), { file: fileOf(input) });
}
