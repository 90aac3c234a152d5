import { InputError } from "@atspeed/circuit";
import { LIMITS, lineAt, quote } from "@atspeed/text";

export interface List {
  readonly items: Item[];
  readonly line: number;
}
export type Item = string | List;

const TOKEN = /[()]|\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\n]*"?|(?:[^\s()"\\/]|\\[^\n]?|\/(?![/*])){1,4000}/y;

/** SDF's brackets. The outer lists are entered one by one, so that a file is never held as a whole tree. */
export class ListReader {
  line = 1;
  #token = "";
  #at = 0;

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {
    this.#advance();
  }

  atEnd(): boolean {
    return this.#token === "";
  }

  /** Enters the next list and returns its keyword in upper case, or leaves the current list at its end. */
  enter(): string | undefined {
    if (this.#token === ")") return void this.#advance();
    if (this.#token !== "(") throw this.#unexpected('"(" or ")"');
    this.#advance();
    if (!/^[a-z]/i.test(this.#token)) throw this.#unexpected("a keyword");
    return this.#advance().toUpperCase();
  }

  /** What is left of the current list. */
  rest(depth = 0): List {
    const list: List = { items: [], line: this.line };
    if (depth > LIMITS.nesting)
      throw this.error(
        `brackets are nested more than ${LIMITS.nesting} deep, which is the limit`,
        "Check them",
      );
    for (;;) {
      if (this.atEnd()) throw this.#unexpected('")"');
      const token = this.#advance();
      if (token === ")") return list;
      list.items.push(token === "(" ? this.rest(depth + 1) : token);
    }
  }

  error(problem: string, remedy: string, line = this.line): InputError {
    return new InputError(problem, remedy, { file: this.file, line });
  }

  #unexpected(expected: string): InputError {
    if (this.atEnd())
      return this.error(`the file ends where ${expected} should follow`, "Check that it is complete");
    return this.error(
      `expected ${expected}, but found ${quote(this.#token)}`,
      "Check that this is an SDF file",
    );
  }

  #advance(): string {
    const { text } = this;
    const left = this.#token;
    do {
      for (; /\s/.test(text.charAt(this.#at)); this.#at++) if (text[this.#at] === "\n") this.line++;
      TOKEN.lastIndex = this.#at;
      this.#token = TOKEN.exec(text)?.[0] ?? "";
      this.#at += this.#token.length;
      if (this.#token.startsWith("/*")) this.line += this.#token.split("\n").length - 1;
    } while (this.#token.startsWith("//") || this.#token.startsWith("/*"));
    if (this.atEnd()) this.line = lineAt(text, text.length);
    return left;
  }
}

export function keywordOf(item: Item | undefined): string | undefined {
  const first = typeof item === "object" ? item.items[0] : undefined;
  return typeof first === "string" ? first.toUpperCase() : undefined;
}

export function textOf(item: Item): string {
  return typeof item === "string" ? item : `(${item.items.map(textOf).join(" ")})`;
}
