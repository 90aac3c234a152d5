import type { InputError } from "@atspeed/circuit";
import type { Netlist } from "@atspeed/design";
import { detached, lineAt, lineEnd, quote } from "@atspeed/text";
import { Directives } from "./directives.js";

const [NEWLINE, SPACE, STAR, SLASH, OPEN, BACKSLASH, BACKTICK] = [..."\n */(\\`"].map((c) => c.charCodeAt(0));
const NUMBER = /(?:\d[\d_]*[ \t]*)?'s?[bodh][ \t]*[\da-fxz?_]+|\d[\d_]*(?:\.\d+)?(?:e[-+]?\d+)?|'[01xz]/iy;
const SYMBOL = /[=!]==?|<=|&&|\|\||~[&|^]|\^~|<<|>>|"(?:[^"\\\n]|\\.){0,9999}"|[^]/y;
const ATTRIBUTE_STOP = /"(?:[^"\\\n]|\\.){0,9999}"|\*\)/g;

const [STARTS_NAME, CONTINUES_NAME, STANDS_ALONE] = [1, 2, 4];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[a-z_]/i.test(character)) return STARTS_NAME | CONTINUES_NAME;
  if (/[\d$]/.test(character)) return CONTINUES_NAME;
  return "(),.;[]:{}".includes(character) ? STANDS_ALONE : 0;
});

function classOf(code: number): number {
  return code < 128 ? CLASSES[code] : code >= 128 ? STARTS_NAME | CONTINUES_NAME : 0;
}

/** Where the plain or escaped name that starts here ends. With no name there, it is `start`. */
export function endOfName(source: string, start: number): number {
  const code = source.charCodeAt(start);
  let end = start + 1;
  if (code === BACKSLASH) {
    while (source.charCodeAt(end) > SPACE) end++;
    return end > start + 1 ? end : start;
  }
  if (!(classOf(code) & STARTS_NAME)) return start;

  while (classOf(source.charCodeAt(end)) & CONTINUES_NAME) end++;
  return end;
}

/** Holds one token at a time. Comments, attributes and compiler directives never show. */
export class Lexer {
  kind: "word" | "escaped" | "number" | "symbol" | "end" = "end";
  /** Without its backslash, for an escaped name. */
  text = "";
  line = 1;
  /** Where the token starts, and where the one before it ends. */
  start = 0;
  previousEnd = 0;
  /** The lines of the first directive, and of the first attribute that nobody took, since these were last reset. */
  directiveLine?: number;
  lostAttributeLine?: number;
  #attributes = "";
  #at = 0;
  readonly #directives: Directives;

  constructor(
    readonly source: string,
    readonly netlist: Netlist,
    onWarning?: (message: string) => void,
  ) {
    this.#directives = new Directives(source, netlist, onWarning);
    this.next();
  }

  /** Moves on, and returns the text of the token that it leaves. */
  next(): string {
    const { source, text } = this;
    if (this.takeAttributes()) this.lostAttributeLine ??= this.line;
    this.previousEnd = this.#at;
    const start = (this.start = this.#skipBlanks());
    const code = source.charCodeAt(start);
    let end = start + 1;
    if (start >= source.length) {
      [this.kind, this.line, end] = ["end", lineAt(source, start), start];
    } else if (classOf(code) & STARTS_NAME) {
      end = endOfName(source, start);
      this.kind = "word";
    } else if (classOf(code) & STANDS_ALONE) {
      this.kind = "symbol";
    } else if (code === BACKSLASH && source.charCodeAt(end) > SPACE) {
      end = endOfName(source, start);
      this.kind = "escaped";
    } else {
      NUMBER.lastIndex = SYMBOL.lastIndex = start;
      this.kind = NUMBER.test(source) ? "number" : "symbol";
      if (this.kind === "number") end = NUMBER.lastIndex;
      else if (SYMBOL.test(source)) end = SYMBOL.lastIndex;
    }
    this.text = this.kind === "escaped" ? this.escapedName(start, end) : source.slice(start, end);
    this.#at = end;
    return text;
  }

  /** Without its backslash. */
  escapedName(start: number, end: number): string {
    const name = this.source.slice(start + 1, end);
    this.netlist.namesMayClash ||= /[[/']/.test(name);
    return name;
  }

  /** Whether the token is a word with no attributes before it. */
  isAtPlainWord(): boolean {
    return this.kind === "word" && this.#attributes === "";
  }

  /** Goes on after a stretch that was read without tokens. */
  resumeAt(offset: number, line: number): void {
    this.#at = offset;
    this.line = line;
    this.next();
  }

  /** The attributes that stand directly before the token. */
  takeAttributes(): string {
    const attributes = this.#attributes;
    this.#attributes = "";
    return attributes;
  }

  /** A stretch of the file, by default up to the token before this one. It is a copy, so the file can be freed. */
  textFrom(start: number, end = this.previousEnd): string {
    return detached(this.source.slice(start, end));
  }

  /** Moves past `#5`, `#(1, 2)` or a list of parameters, and returns its text if there is one. */
  delay(): string | undefined {
    const { start } = this;
    if (!this.accept("#")) return undefined;
    if (this.accept("(")) this.skipPast(")", "(");
    else this.next();
    return this.textFrom(start);
  }

  /** Whether the token is this keyword or symbol. */
  is(text: string): boolean {
    return this.text === text && this.kind !== "escaped";
  }

  isName(): boolean {
    return this.kind === "word" || this.kind === "escaped";
  }

  atEnd(): boolean {
    return this.kind === "end";
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  name(): string {
    if (!this.isName()) throw this.unexpected("a name");
    return this.next();
  }

  /** Moves past the next `closer`; with an `opener`, past the one that matches. */
  skipPast(closer: string, opener?: string): void {
    for (let depth = 1; depth > 0; this.next()) {
      if (this.atEnd() || (this.is("endmodule") && closer !== "endmodule"))
        throw this.unexpected(`"${closer}"`);
      if (this.is(closer)) depth--;
      else if (opener && this.is(opener)) depth++;
    }
  }

  unexpected(expected: string): InputError {
    if (this.atEnd())
      return this.error(`the file ends where ${expected} should follow`, "Check that it is complete");
    const remedy = "Correct it; if this is RTL, synthesise it to gates first, for example with Yosys";
    return this.error(`expected ${expected}, but found ${quote(this.text)}`, remedy);
  }

  error(problem: string, remedy: string): InputError {
    return this.netlist.error(problem, remedy, this.line);
  }

  #skipBlanks(): number {
    const { source } = this;
    let at = this.#at;
    while (at < source.length) {
      const code = source.charCodeAt(at);
      if (code <= SPACE) {
        if (code === NEWLINE) this.line++;
        at++;
        continue;
      }
      if (code !== SLASH && code !== OPEN && code !== BACKTICK) break;
      const end = this.#endOfAside(at, code);
      if (end === at) break;
      for (; at < end; at++) if (source.charCodeAt(at) === NEWLINE) this.line++;
    }
    return at;
  }

  /** The end of the comment, attribute or directive that starts here, if one does. */
  #endOfAside(at: number, code: number): number {
    const { source } = this;
    if (code === BACKTICK) {
      this.directiveLine ??= this.line;
      return this.#directives.skip(at, this.line);
    }
    const second = source.charCodeAt(at + 1);
    if (code === SLASH && second === SLASH) return lineEnd(source, at);
    if (second !== STAR || (code === OPEN && source[at + 2] === ")")) return at;
    if (code === SLASH) {
      const end = source.indexOf("*/", at + 2);
      if (end >= 0) return end + 2;
      throw this.error("this comment never ends", "Close it with */, or check that the file is complete");
    }
    ATTRIBUTE_STOP.lastIndex = at + 2;
    for (let stop = ATTRIBUTE_STOP.exec(source); stop; stop = ATTRIBUTE_STOP.exec(source)) {
      if (stop[0] !== "*)") continue;
      this.#attributes += source.slice(at, ATTRIBUTE_STOP.lastIndex);
      return ATTRIBUTE_STOP.lastIndex;
    }
    throw this.error("this attribute never ends", "Close it with *), or check that the file is complete");
  }
}
