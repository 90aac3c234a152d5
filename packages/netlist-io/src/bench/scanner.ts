import { InputError } from "@atspeed/circuit";
import { lineAt, lineEnd, quote } from "@atspeed/text";

const [NEWLINE, SPACE, HASH, OPEN, CLOSE, COMMA, EQUALS] = [..."\n #(),="].map((c) => c.charCodeAt(0));

/** Reads the words and punctuation of a .bench file in place, without a list of tokens. */
export class BenchScanner {
  line = 1;
  #at = 0;

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {}

  /** Skips white space and comments, and returns the next character's code, or -1 at the end. */
  peek(): number {
    const { text } = this;
    for (let at = this.#at; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) this.line++;
      else if (code === HASH) at = lineEnd(text, at) - 1;
      else if (code > SPACE) {
        this.#at = at;
        return code;
      }
    }
    this.#at = text.length;
    return -1;
  }

  accept(punctuation: string): boolean {
    if (this.peek() !== punctuation.charCodeAt(0)) return false;
    this.#at++;
    return true;
  }

  expect(punctuation: string): void {
    if (!this.accept(punctuation)) throw this.unexpected(`"${punctuation}"`);
  }

  /** A keyword, or a name up to its first bracket. */
  word(): string {
    this.peek();
    const { text } = this;
    const start = this.#at;
    let at = start;
    while (at < text.length && isNameCharacter(text.charCodeAt(at))) at++;
    if (at === start) throw this.unexpected("a name");
    this.#at = at;
    return text.slice(start, at);
  }

  /** A net's name. ABC writes names from BLIF as they are, such as `1GAT(0)`. */
  name(first = this.word()): string {
    if (this.text.charCodeAt(this.#at) !== OPEN) return first;
    const brackets = /(?:\([^\s(),=#]*\)[^\s(),=#]*){1,16}/y;
    brackets.lastIndex = this.#at;
    const rest = brackets.exec(this.text)?.[0] ?? "";
    this.#at += rest.length;
    return first + rest;
  }

  unexpected(expected: string): InputError {
    const atEnd = this.peek() < 0;
    const found = atEnd
      ? "the end of the file"
      : quote(this.text.slice(this.#at, lineEnd(this.text, this.#at)));
    return new InputError(
      `expected ${expected}, but found ${found}`,
      "A .bench line is INPUT(a), OUTPUT(y) or y = GATE(a, b)",
      { file: this.file, line: lineAt(this.text, this.#at) },
    );
  }
}

function isNameCharacter(code: number): boolean {
  if (code > EQUALS) return true;
  return (
    code > SPACE && code !== OPEN && code !== CLOSE && code !== COMMA && code !== EQUALS && code !== HASH
  );
}
