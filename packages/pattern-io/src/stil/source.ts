// The statements of a STIL file and of those that it includes, from text or from a stream.
import { chunkDecoder, decodeText, quote } from "@atspeed/text";
import { STIL_LIMITS } from "./limits.js";
import { Scanner } from "./scanner.js";
import { checkIsStil, nameOf, refuse, type Statement, type Warn } from "./syntax.js";
import { type Parsed, Tree } from "./tree.js";

export interface StilStream {
  readonly file?: string;
  /** Unpacked bytes. The first chunk must be enough to tell the format by, and each lasts until the next. */
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Opens a file that this one includes. */
  readonly include?: (name: string) => StilStream;
}

const PIECE = 1 << 18;

function refuseInclude(statement: Statement): never {
  refuse(`${quote(nameOf(statement))} cannot be included here`, "Put its text in this place", statement);
}

/** It cannot include other files. */
export function* statementsOfText(
  source: string | Uint8Array,
  file: string | undefined,
  warn: Warn,
): Generator<Parsed, void> {
  const text = decodeText(source, { file });
  checkIsStil(text, file);

  const tree = new Tree(warn);
  const scanner = new Scanner(tree, file);
  for (let start = 0; start < text.length; start += PIECE) {
    for (const parsed of scanner.read(text.slice(start, start + PIECE), start + PIECE >= text.length))
      yield parsed.kind === "include" ? refuseInclude(parsed.statement) : parsed;
  }
  tree.end(scanner);
}

/** Comes as lists, since awaiting each statement would cost more than reading it. */
export async function* statementsOfStream(outermost: StilStream, warn: Warn): AsyncGenerator<Parsed[], void> {
  const tree = new Tree(warn);
  let includes = 0;

  async function* read({ file, chunks, include }: StilStream, depth: number): AsyncGenerator<Parsed[], void> {
    const scanner = new Scanner(tree, file);
    let isFirst = true;
    for await (const [piece, isLast] of piecesOf(chunks)) {
      if (isFirst && depth === 0) checkIsStil(piece, file);
      isFirst = false;

      let list: Parsed[] = [];
      for (const parsed of scanner.read(piece, isLast)) {
        if (parsed.kind !== "include") {
          list.push(parsed);
          continue;
        }
        yield list;
        list = [];
        checkIncludes(parsed.statement, depth, ++includes);
        yield* read(include?.(nameOf(parsed.statement)) ?? refuseInclude(parsed.statement), depth + 1);
      }
      yield list;
    }
    if (depth === 0) tree.end(scanner);
  }
  yield* read(outermost, 0);
}

function checkIncludes(statement: Statement, depth: number, count: number): void {
  if (depth < STIL_LIMITS.nesting && count <= STIL_LIMITS.includes) return;
  refuse("files include one another too often", "Check that none includes itself", statement);
}

async function* piecesOf(
  chunks: StilStream["chunks"],
): AsyncGenerator<[text: string, isLast: boolean], void> {
  const decode = chunkDecoder();
  for await (const chunk of chunks) yield [decode(chunk), false];
  yield [decode(), true];
}
