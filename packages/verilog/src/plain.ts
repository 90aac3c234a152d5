// Nearly all of a netlist is two statements: `wire n;` and an instance such as `CELL u (.A(n), .B(bus[3]), .Y(m));` or
// `nand g (y, a, b);`. They are read here straight from the text, with no tokens and no lists, which is several times as
// fast. At anything else in a statement, be it only a comment, it is left whole to the general reader.
import { NetKind } from "@atspeed/circuit";
import type { Module } from "@atspeed/design";
import { GATE_KEYWORDS, gateCell } from "@atspeed/design/reader";
import { isKeyword } from "./text/identifier.js";
import { endOfName, type Lexer } from "./text/lexer.js";
import type { Signals } from "./signals.js";

const [NEWLINE, SPACE, OPEN, CLOSE, COMMA, DOT, SEMICOLON, LEFT, RIGHT, BACKSLASH, ZERO] = [
  ..."\n (),.;[]\\0",
].map((character) => character.charCodeAt(0));
const NOT_PLAIN = -1;

/** What the first word of a statement is. Null for a keyword whose statements are never plain. */
type Opening = "wire" | NetKind | { readonly type: string } | null;

export class PlainStatements {
  readonly #lexer: Lexer;
  readonly #module: Module;
  readonly #openings = new Map<string, Opening>();
  /** Of the statement that is being read. */
  readonly #terminals: number[] = [];
  #source = "";
  #at = 0;
  #line = 0;

  constructor(readonly signals: Signals) {
    this.#lexer = signals.lexer;
    this.#module = signals.module;
  }

  /** Reads as many as follow one another, from the lexer's token on. */
  read(): void {
    const lexer = this.#lexer;
    if (!lexer.isAtPlainWord()) return;
    this.#source = lexer.source.text;
    this.#at = lexer.start;
    this.#line = lexer.line;

    let end = 0;
    let endLine = 0;
    while (this.#statement()) {
      end = this.#at;
      endLine = this.#line;
    }
    if (end > 0) lexer.resumeAt({ start: end, line: endLine });
  }

  #statement(): boolean {
    if (this.#peek() === BACKSLASH) return false;
    const word = this.#name();
    let opening = this.#openings.get(word);
    if (opening === undefined) this.#openings.set(word, (opening = this.#openingOf(word)));

    if (opening === null) return false;
    if (opening === "wire") return this.#wires();
    return typeof opening === "number" ? this.#gate(opening) : this.#instance(opening.type);
  }

  #openingOf(word: string): Opening {
    if (word === "wire") return word;
    if (word === "" || isKeyword(word)) return GATE_KEYWORDS.get(word) ?? null;
    return { type: this.#module.netlist.typeName(word) };
  }

  /** To declare a wire again does no harm, so those before a surprise can stay. */
  #wires(): boolean {
    const { wireTable } = this.#module;
    for (;;) {
      const name = this.#name();
      const after = this.#peek();
      if (name === "" || (after !== COMMA && after !== SEMICOLON)) return false;

      if (wireTable.find(name) === undefined) wireTable.add(name);
      this.#at++;
      if (after === SEMICOLON) return true;
    }
  }

  #gate(kind: NetKind): boolean {
    const terminals = this.#terminals;
    this.#peek();
    const line = this.#line;
    const name = this.#name();
    if (!this.#accept(OPEN)) return false;

    terminals.length = 0;
    do {
      const bit = this.#bit();
      if (bit === NOT_PLAIN) return false;
      terminals.push(bit);
    } while (this.#accept(COMMA));

    const inputCount = terminals.length - 1;
    const takesOne = kind === NetKind.Buf || kind === NetKind.Not;
    if (inputCount === 0 || (takesOne && inputCount > 1) || !this.#accept(CLOSE) || !this.#accept(SEMICOLON))
      return false;
    this.#module.instanceTable.addPrimitive(gateCell(kind, inputCount), terminals, line, name);
    return true;
  }

  #instance(type: string): boolean {
    const { instanceTable, netlist } = this.#module;
    // As the table stores them: pin, width, bit.
    const connections = this.#terminals;
    this.#peek();
    const line = this.#line;
    const name = this.#name();
    if (!this.#accept(OPEN)) return false;

    connections.length = 0;
    do {
      const pin = this.#accept(DOT) ? this.#name() : "";
      if (pin === "" || !this.#accept(OPEN)) return false;
      if (this.#accept(CLOSE)) {
        connections.push(netlist.pinId(pin), 0);
        continue;
      }

      const bit = this.#bit();
      if (bit === NOT_PLAIN || !this.#accept(CLOSE)) return false;
      connections.push(netlist.pinId(pin), 1, bit);
    } while (this.#accept(COMMA));

    if (!this.#accept(CLOSE) || !this.#accept(SEMICOLON)) return false;
    instanceTable.addStored(type, connections, line, name);
    return true;
  }

  /** A declared single wire, or a bit of a bus. */
  #bit(): number {
    const signal = this.#module.wireTable.find(this.#name());
    if (typeof signal !== "object") return signal ?? NOT_PLAIN;
    if (!this.#accept(LEFT)) return NOT_PLAIN;

    const start = this.#at;
    let index = 0;
    for (let digit; (digit = this.#source.charCodeAt(this.#at) - ZERO) >= 0 && digit <= 9; this.#at++)
      index = 10 * index + digit;
    if (this.#at === start || !this.#accept(RIGHT)) return NOT_PLAIN;

    const { left, right, first } = signal;
    const offset = left >= right ? index - right : right - index;
    return offset >= 0 && offset <= Math.abs(left - right) ? first + offset : NOT_PLAIN;
  }

  /** Empty if none follows. */
  #name(): string {
    const isEscaped = this.#peek() === BACKSLASH;
    const start = this.#at;
    this.#at = endOfName(this.#source, start);
    return isEscaped ? this.#lexer.escapedName(start, this.#at) : this.#source.slice(start, this.#at);
  }

  #accept(code: number): boolean {
    if (this.#peek() !== code) return false;
    this.#at++;
    return true;
  }

  /** Moves past white space, and returns the code of the next character. */
  #peek(): number {
    let code = this.#source.charCodeAt(this.#at);
    for (; code <= SPACE; code = this.#source.charCodeAt(++this.#at)) if (code === NEWLINE) this.#line++;
    return code;
  }
}
