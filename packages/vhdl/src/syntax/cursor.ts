import type { InputError } from "@atspeed/circuit";
import { invalid, LIMITS, tooLarge } from "../limits.js";
import type { At } from "./ast.js";
import { type Token, tokenize } from "./lexer.js";

/** A position in the tokens of one file. */
export class Cursor {
  position = 0;
  /** The names of the resolution functions met so far. */
  readonly resolutions: string[] = [];
  private readonly tokens: Token[];
  private nesting = 0;

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
  ) {
    this.tokens = tokenize(text, file);
  }

  get at(): At {
    return { file: this.file, line: this.peek().line };
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    if (this.peek().kind === "end") throw this.expected("more");
    return this.tokens[this.position++];
  }

  sees(...words: string[]): boolean {
    const { kind, value } = this.peek();
    return (kind === "symbol" || kind === "name") && words.includes(value);
  }

  /** Whether a name and then this symbol come next. */
  seesNameAnd(symbol: string): boolean {
    return this.peek().kind === "name" && this.peek(1).kind === "symbol" && this.peek(1).value === symbol;
  }

  accept(...words: string[]): string | undefined {
    return this.sees(...words) ? this.next().value : undefined;
  }

  expect(...words: string[]): string {
    if (!this.sees(...words)) throw this.expected(words.map((word) => `"${word}"`).join(" or "));
    return this.next().value;
  }

  name(): string {
    if (this.peek().kind !== "name") throw this.expected("a name");
    return this.next().value;
  }

  /** A name as it is spelt in the source. */
  spelling(): string {
    this.name();
    return this.textFrom(this.position - 1);
  }

  list<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  /** Moves past the next `;` outside brackets. Returns the names and the operators, in quotes, on the way. */
  skipStatement(): string[] {
    const mentions: string[] = [];
    for (let depth = 0; depth > 0 || !this.accept(";");) {
      if (this.sees("(", "{")) depth++;
      if (this.sees(")", "}")) depth--;
      const { kind, value } = this.next();
      if (kind === "name") mentions.push(value);
      if (kind !== "integer" && kind !== "real") mentions.push(`"${value.toLowerCase()}"`);
    }
    return mentions;
  }

  skipParentheses(): void {
    this.expect("(");
    for (let depth = 1; depth > 0; this.next()) depth += Number(this.sees("(")) - Number(this.sees(")"));
  }

  noteResolution(start: number): void {
    for (const { value } of this.tokens.slice(start, this.position)) this.resolutions.push(value);
  }

  /** A name, a character or an operator's symbol, which keeps its quotes. */
  designator(): string {
    const { kind } = this.peek();
    if (kind === "string") return `"${this.next().value.toLowerCase()}"`;
    return kind === "character" ? this.next().value : this.name();
  }

  /** `end`, any of the words, an optional name and `;`. */
  close(...words: string[]): void {
    this.expect("end");
    for (const word of words) this.accept(word);
    if (["name", "string"].includes(this.peek().kind)) this.next();
    this.expect(";");
  }

  /** The source from a position up to here, on one line and without comments. */
  textFrom(start: number): string {
    const spelt = ({ from, to }: Token, index: number): string =>
      (index > 0 && this.tokens[start + index - 1].to < from ? " " : "") + this.text.slice(from, to);
    return this.tokens.slice(start, this.position).map(spelt).join("");
  }

  nested<T>(parse: () => T): T {
    if (++this.nesting > LIMITS.nesting) throw tooLarge("the nesting", LIMITS.nesting, this.at);
    const result = parse();
    this.nesting--;
    return result;
  }

  expected(what: string): InputError {
    const { kind, from, to } = this.peek();
    const found =
      kind === "end" ? "the end of the file" : `"${this.text.slice(from, Math.min(to, from + 40))}"`;
    return invalid(
      `expected ${what}, but found ${found}`,
      this.at,
      "Check the syntax here, which may be that of VHDL-2008 or earlier",
    );
  }
}
