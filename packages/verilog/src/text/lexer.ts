import { InputError } from "@atspeed/circuit";
import type { Netlist } from "@atspeed/design";
import { lineAt, lineEnd, quote } from "@atspeed/text";
import { STRING } from "./macros.js";
import type { Source } from "./source.js";

const [NEWLINE, SPACE, STAR, SLASH, OPEN, BACKSLASH, BACKTICK] = [..."\n */(\\`"].map((c) => c.charCodeAt(0));
const NUMBER =
  /(?:\d[\d_]*[ \t]*)?'s?[bodh][ \t]*[\da-fxz?_]+|\d[\d_]*(?:\.\d+)?(?:e[-+]?\d+|[munpf]?s\b)?|'[01xz]/iy;
const SYMBOL = new RegExp(
  `[=!]==?|[<>]=|&&|\\|\\||~[&|^]|\\^~|<<<?|>>>?|\\*\\*|[-+]:|[\`$][\\w$]*|${STRING}|[^]`,
  "y",
);
const ATTRIBUTE_STOP = new RegExp(`${STRING}|\\*\\)`, "g");

/** The directives that change nothing that a test depends on. Any other is a token, and so an error. */
const HARMLESS_DIRECTIVE = new RegExp(
  `\`(?:${[
    /timescale\s*\d+\s*\w+\s*\/\s*\d+\s*\w+/.source,
    /default_nettype\s+(?:wire|tri|uwire|none)/.source,
    /(?:default_(?:decay_time|trireg_strength)|line|pragma(?!\s+protect)|begin_keywords)\b[^\n\r]*/.source,
    /(?:end)?celldefine|resetall|nounconnected_drive|end_keywords|delay_mode_\w+|\w+_(?:port)?faults/.source,
    /(?:end)?protect|(?:no)?accelerate|(?:no|auto)?expand_vectornets|(?:no)?remove_(?:gate|net)names/.source,
  ].join("|")})(?!\\w)`,
  "y",
);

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
export function endOfName(text: string, start: number): number {
  const code = text.charCodeAt(start);
  let end = start + 1;
  if (code === BACKSLASH) {
    while (text.charCodeAt(end) > SPACE) end++;
    return end > start + 1 ? end : start;
  }
  if (!(classOf(code) & STARTS_NAME)) return start;

  while (classOf(text.charCodeAt(end)) & CONTINUES_NAME) end++;
  return end;
}

/** Where a token stands. */
export interface Mark {
  readonly start: number;
  readonly line: number;
}

/** Holds one token at a time. Comments, attributes and harmless directives never show. */
export class Lexer {
  /** A string, a system name such as `$signed`, and a macro that is not defined are symbols. */
  kind: "word" | "escaped" | "number" | "symbol" | "end" = "end";
  /** Without its backslash, for an escaped name. */
  text = "";
  line: number;
  /** Where the token starts, and where the one before it ends. */
  start = 0;
  previousEnd = 0;
  /** The lines of the first directive, and of the first attribute that nobody took, since these were last reset. */
  directiveLine?: number;
  lostAttributeLine?: number;
  /** Whether `` `celldefine `` is in force. */
  definesCells = false;
  #attributes = "";
  #at = 0;

  constructor(
    readonly source: Source,
    readonly netlist: Netlist,
    readonly firstLine = 1,
  ) {
    this.line = firstLine;
    this.next();
  }

  /** Moves on, and returns the text of the token that it leaves. */
  next(): string {
    const left = this.text;
    const { text } = this.source;
    if (this.takeAttributes()) this.lostAttributeLine ??= this.line;
    this.previousEnd = this.#at;
    const start = (this.start = this.#skipBlanks());
    const code = text.charCodeAt(start);
    let end = endOfName(text, start);

    if (end > start) this.kind = code === BACKSLASH ? "escaped" : "word";
    else if (start >= text.length) [this.kind, this.line] = ["end", this.firstLine - 1 + lineAt(text, start)];
    else if (classOf(code) & STANDS_ALONE) {
      this.kind = "symbol";
      end++;
    } else {
      NUMBER.lastIndex = SYMBOL.lastIndex = start;
      this.kind = NUMBER.test(text) ? "number" : "symbol";
      if (this.kind === "number") end = NUMBER.lastIndex;
      else if (SYMBOL.test(text)) end = SYMBOL.lastIndex;
    }

    this.text = this.kind === "escaped" ? this.escapedName(start, end) : text.slice(start, end);
    this.#at = end;
    return left;
  }

  /** Without its backslash. */
  escapedName(start: number, end: number): string {
    const name = this.source.text.slice(start + 1, end);
    this.netlist.namesMayClash ||= /[[/']/.test(name);
    return name;
  }

  /** Whether the token is a word with no attributes before it. */
  isAtPlainWord(): boolean {
    return this.kind === "word" && this.#attributes === "";
  }

  /** The character straight after the token. */
  following(): string {
    return this.source.text.charAt(this.#at);
  }

  mark(): Mark {
    return { start: this.start, line: this.line };
  }

  /** Goes on at another place: after a stretch that was read without tokens, or back at a mark. */
  resumeAt({ start, line }: Mark): void {
    this.#at = start;
    this.#attributes = "";
    this.line = line;
    this.next();
  }

  /** Reads something at a mark, and comes back. */
  detour<T>(mark: Mark, read: () => T): T {
    const { kind, text, line, start, previousEnd, directiveLine, lostAttributeLine, definesCells } = this;
    const [attributes, at] = [this.#attributes, this.#at];
    try {
      this.resumeAt(mark);
      return read();
    } finally {
      Object.assign(this, {
        kind,
        text,
        line,
        start,
        previousEnd,
        directiveLine,
        lostAttributeLine,
        definesCells,
      });
      [this.#attributes, this.#at] = [attributes, at];
    }
  }

  /** The attributes that stand directly before the token. */
  takeAttributes(): string {
    const attributes = this.#attributes;
    this.#attributes = "";
    return attributes;
  }

  /** A stretch of the file, up to the token before this one. */
  textFrom(start: number): string {
    return this.source.copy(start, this.previousEnd);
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

  isOneOf(keywords: ReadonlySet<string>): boolean {
    return this.kind === "word" && keywords.has(this.text);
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

  /** Moves past the token, as long as the module has not ended where `expected` should still come. */
  skip(expected: string): string {
    if (this.atEnd() || this.is("endmodule")) throw this.unexpected(expected);
    return this.next();
  }

  /** Moves past the next `closer`; with an `opener`, past the one that matches. */
  skipPast(closer: string, opener?: string): void {
    for (let depth = 1; depth > 0; this.skip(`"${closer}"`)) {
      if (this.is(closer)) depth--;
      else if (opener && this.is(opener)) depth++;
    }
  }

  /** Moves up to the comma, semicolon or closing bracket that ends an item of a list. */
  skipItem(): void {
    for (let depth = 0; ; this.skip('";"')) {
      if (this.kind !== "symbol") continue;
      if ("([{".includes(this.text)) depth++;
      else if (")]}".includes(this.text) ? depth-- === 0 : depth === 0 && ",;".includes(this.text)) return;
    }
  }

  unexpected(expected: string): InputError {
    if (this.atEnd())
      return this.error(`the file ends where ${expected} should follow`, "Check that it is complete");
    if (this.kind === "symbol" && /^`./.test(this.text)) return this.#strayDirective();

    const remedy = "Correct it; if this is RTL, synthesise it to gates first, for example with Yosys";
    return this.error(`expected ${expected}, but found ${quote(this.text)}`, remedy);
  }

  error(problem: string, remedy: string, { start, line }: Mark = this): InputError {
    const place = this.source.includedPlace(start);
    return place ? new InputError(problem, remedy, place) : this.netlist.error(problem, remedy, line);
  }

  #strayDirective(): InputError {
    const name = this.text.slice(1);
    const rest = this.source.text.slice(this.#at, lineEnd(this.source.text, this.#at)).trim();
    if (name === "include")
      return this.error(
        `the included file ${quote(rest.split('"')[1] ?? "")} is not found`,
        "Put it beside this file",
      );
    if (name === "pragma" || name.startsWith("protected"))
      return this.error(
        "this part of the file is encrypted",
        "Get it as plain text, or take the module as a black box",
      );
    if (name === "timescale")
      return this.error("this `timescale is malformed", "Write it as `timescale 1ns/1ps");
    if (name === "default_nettype" || name === "unconnected_drive")
      return this.error(`${quote(`\`${name} ${rest}`)} is not read`, "Declare each such net, or connect it");
    return this.error(`the macro ${quote(name)} is not defined`, `Define it, with \`defines: ${name}=TEXT\``);
  }

  #skipBlanks(): number {
    const { text } = this.source;
    let at = this.#at;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code <= SPACE) {
        if (code === NEWLINE) this.line++;
        at++;
        continue;
      }
      if (code !== SLASH && code !== OPEN && code !== BACKTICK) break;
      const end = code === BACKTICK ? this.#endOfDirective(at) : this.#endOfAside(at, code);
      if (end === at) break;
      for (; at < end; at++) if (text.charCodeAt(at) === NEWLINE) this.line++;
    }
    return at;
  }

  #endOfDirective(at: number): number {
    HARMLESS_DIRECTIVE.lastIndex = at;
    const directive = HARMLESS_DIRECTIVE.exec(this.source.text)?.[0] ?? "";
    if (directive) this.directiveLine ??= this.line;
    if (/celldefine$|resetall$/.test(directive)) this.definesCells = directive === "`celldefine";
    return at + directive.length;
  }

  /** The end of the comment or attribute that starts here, if one does. */
  #endOfAside(at: number, code: number): number {
    const { text } = this.source;
    const second = text.charCodeAt(at + 1);
    if (code === SLASH && second === SLASH) return lineEnd(text, at);
    if (second !== STAR || (code === OPEN && /^\s*\)/.test(text.slice(at + 2, at + 10)))) return at;
    if (code === SLASH) {
      const end = text.indexOf("*/", at + 2);
      if (end >= 0) return end + 2;
      throw this.error("this comment never ends", "Close it with */, or check that the file is complete");
    }

    ATTRIBUTE_STOP.lastIndex = at + 2;
    for (let stop = ATTRIBUTE_STOP.exec(text); stop; stop = ATTRIBUTE_STOP.exec(text)) {
      if (stop[0] !== "*)") continue;
      this.#attributes += text.slice(at, ATTRIBUTE_STOP.lastIndex);
      return ATTRIBUTE_STOP.lastIndex;
    }
    throw this.error("this attribute never ends", "Close it with *), or check that the file is complete");
  }
}

export function keywords(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}
