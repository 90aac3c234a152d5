// Cuts STIL text into tokens as it arrives. Blanks, comments and annotations take no memory, however long they are.
import type { Place } from "@atspeed/circuit";
import { STIL_LIMITS } from "./limits.js";
import { refuse } from "./syntax.js";
import type { Parsed, Tree } from "./tree.js";

const WORD = /"[^"\n]*"(?:\[[\d. ]+\])?|'[^']*'|(?:[^\s"'{};:=/[]+|\[[\d. ]+\]|\[|\/(?![/*]))+/y;
const DATA = /[^;{}"'=/]+/y;
const BLANKS = /\s+/y;
const CLOSERS: Readonly<Record<string, string>> = { "//": "\n", "/*": "*/", "{*": "*}" };
/** A token that ends nearer than this to the end of a piece of text may go on in the next. */
const LOOKAHEAD = 64;
const NEEDS_MORE = -1;

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** Reads one file. An included file has a scanner of its own, on the same tree. */
export class Scanner implements Place {
  line = 1;
  /** The end of the last piece, which is read again with the next. */
  #tail = "";
  /** What ends the comment or annotation that is being skipped. */
  #closer?: string;

  constructor(
    private readonly tree: Tree,
    readonly file?: string,
  ) {}

  /** Yields what this piece of the file completes. */
  *read(piece: string, isLast: boolean): Generator<Parsed, void> {
    const text = this.#tail + piece;
    const end = isLast ? text.length : text.length - LOOKAHEAD;
    let at = 0;
    let lineEnd = text.indexOf("\n");
    this.tree.startPiece(text.length);

    while (at < end) {
      const next = this.#token(text, at, end);
      if (next === NEEDS_MORE) break;
      at = next;
      for (; lineEnd >= 0 && lineEnd < at; lineEnd = text.indexOf("\n", lineEnd + 1)) this.line++;

      const parsed = this.tree.take();
      if (parsed) yield parsed;
    }

    this.#tail = text.slice(at);
    if (this.#tail.length > STIL_LIMITS.wordLength)
      refuse(`a name or expression has over ${STIL_LIMITS.wordLength} characters`, "Check its quotes", this);
    if (isLast && this.#closer && this.#closer !== "\n")
      refuse(`the closing ${this.#closer} is missing`, "Check that the file is not cut short", this);
  }

  /** Hands the token at `at` to the tree, and returns where it ends. */
  #token(text: string, at: number, end: number): number {
    const { tree } = this;
    if (this.#closer) {
      const found = text.indexOf(this.#closer, at);
      if (found < 0) return end;
      const after = found + this.#closer.length;
      this.#closer = undefined;
      return after;
    }

    const first = text[at];
    if (first === "/" || first === "{") this.#closer = CLOSERS[text.slice(at, at + 2)];
    if (this.#closer) {
      if (first === "{") tree.annotation();
      else if (tree.isInData) tree.data(" ", this);
      return at + 2;
    }
    if (
      first === ";" ||
      first === "{" ||
      first === "}" ||
      first === "=" ||
      (first === ":" && !tree.isInData)
    ) {
      tree.punctuation(first, this);
      return at + 1;
    }

    const plain = endOf(tree.isInData ? DATA : BLANKS, text, at);
    if (plain > at) {
      if (tree.isInData) tree.data(text.slice(at, plain), this);
      return plain;
    }
    return this.#word(text, at, end);
  }

  #word(text: string, at: number, end: number): number {
    const after = endOf(WORD, text, at);
    if (after === at) {
      const mayClose = end < text.length && (text[at] === "'" || !text.includes("\n", at));
      if (mayClose) return NEEDS_MORE;
      refuse("a quote is never closed", "Close it, or check that the file is whole", this);
    }
    if (after > end) return NEEDS_MORE;

    if (this.tree.isInData) this.tree.data(text.slice(at, after), this);
    else this.tree.word(text.slice(at, after), this);
    return after;
  }
}
