// STIL (IEEE 1450) as a tree of statements. Every statement is a few words, ended by `;`, by `= data ;` or by a
// block in braces, so the syntax can be read without knowing the keywords.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";

export interface Statement {
  /** Without its label. Quoted words keep their quotes. */
  readonly words: readonly string[];
  readonly label?: string;
  readonly line: number;
  /** What follows `=`, without comments. */
  readonly data?: string;
  readonly block?: readonly Statement[];
}

const DEEPEST_NESTING = 64;
const WORD = /"[^"\n]*"(?:\[[\d. ]+\])?|'[^']*'|(?:[^\s"'{};:=/]|\/(?![/*]))+/y;
const DATA = /[^;{}"'=/]*/y;
const ANNOTATION = /Ann\s*\{\*/y;
const BLANKS = /\s*/y;

export function unquote(word: string): string {
  return word.startsWith('"') ? word.replaceAll('"', "") : word;
}

/** Whether a file that starts with this text is STIL. */
export function looksLikeStil(start: string): boolean {
  return /^STIL\s/.test(
    start
      .slice(0, 1 << 18)
      .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
      .trimStart(),
  );
}

export function checkIsStil(text: string, file?: string): void {
  if (!looksLikeStil(text))
    throw new InputError("this is not a STIL file", 'One starts with "STIL 1.0;"', { file, line: 1 });
}

export class StilParser {
  #at = 0;
  #line = 1;

  constructor(
    private readonly text: string,
    private readonly file?: string,
  ) {}

  /**
   * The top-level statements. The body of a `Pattern` is nearly all of a file, so it is not gathered: its
   * statements are yielded one by one after it, marked `inPattern`.
   */
  *statements(): Generator<{ statement: Statement; inPattern: boolean }, void> {
    while (this.#skipBlanks()) {
      const head = this.#head();
      if (head.words[0] !== "Pattern" || this.text[this.#at] !== "{") {
        yield { statement: this.#complete(head, 0), inPattern: false };
        continue;
      }
      yield { statement: head, inPattern: false };
      for (const statement of this.#block(head, 1)) yield { statement, inPattern: true };
    }
  }

  #head(): Statement {
    let [words, line] = [[] as string[], this.#line];
    let label: string | undefined;
    while (this.#skipBlanks()) {
      const next = this.text[this.#at];
      if ("{};=".includes(next)) break;
      if (words.length === 0) line = this.#line;
      if (next === ":") {
        this.#at++;
        [label, words] = [unquote(words.join(" ")), []];
      } else {
        words.push(
          this.#take(WORD) ||
            this.#fail("a quote is never closed", "Close it, or check that the file is whole"),
        );
      }
    }
    return { words, label, line };
  }

  #complete(head: Statement, depth: number): Statement {
    if (this.text[this.#at] === "{") return { ...head, block: [...this.#block(head, depth + 1)] };
    // A label may stand last in its block.
    if (this.text[this.#at] === "}" && depth > 0 && head.words.length === 0) return head;
    let data: string | undefined;
    if (this.text[this.#at] === "=") {
      this.#at++;
      data = "";
      for (let piece = " "; piece && this.#skipBlanks(); data += ` ${piece}`)
        piece = this.#take(DATA) || this.#take(WORD);
      // A group's expression may be followed by its attributes.
      if (this.text[this.#at] === "{") return { ...this.#complete(head, depth), data };
    }
    if (this.#at === this.text.length) this.#cutShort(head);
    if (this.text[this.#at] !== ";")
      this.#fail(`${quote(this.text[this.#at])} stands where ";" should`, "Mend the statement");
    this.#at++;
    return { ...head, data };
  }

  *#block(owner: Statement, depth: number): Generator<Statement, void> {
    if (depth > DEEPEST_NESTING)
      this.#fail(`blocks are nested over ${DEEPEST_NESTING} deep`, "Check the braces");
    for (this.#at++; this.#skipBlanks() ? this.text[this.#at] !== "}" : this.#cutShort(owner);) {
      const statement = this.#complete(this.#head(), depth);
      if (statement.words.length > 0) yield statement;
    }
    this.#at++;
  }

  /** Skips blanks, comments and annotations. False at the end of the file. */
  #skipBlanks(): boolean {
    for (;;) {
      this.#take(BLANKS);
      if (this.text.startsWith("//", this.#at)) this.#skipPast("\n");
      else if (this.text.startsWith("/*", this.#at)) this.#skipPast("*/");
      else if (this.#take(ANNOTATION)) this.#skipPast("*}");
      else return this.#at < this.text.length;
    }
  }

  #skipPast(end: string): void {
    const found = this.text.indexOf(end, this.#at + (end === "*/" ? 2 : 0));
    if (found < 0 && end !== "\n")
      this.#fail(`the closing ${end} is missing`, "Check that the file is not cut short");
    this.#advance(this.text.slice(this.#at, found < 0 ? undefined : found + end.length));
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    return this.#advance(pattern.exec(this.text)?.[0] ?? "");
  }

  #advance(over: string): string {
    for (let at = over.indexOf("\n"); at >= 0; at = over.indexOf("\n", at + 1)) this.#line++;
    this.#at += over.length;
    return over;
  }

  #cutShort({ words, line }: Statement): never {
    const what = words.length > 0 ? quote(unquote(words[0])) : "statement";
    this.#fail(`the file ends inside the ${what} of line ${line}`, "Check that it is not cut short");
  }

  #fail(problem: string, remedy: string): never {
    throw new InputError(problem, remedy, { file: this.file, line: this.#line });
  }
}
