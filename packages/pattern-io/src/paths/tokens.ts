import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";

interface Token {
  readonly text: string;
  readonly line: number;
  /** A quoted token is a name, whatever it holds. */
  readonly quoted: boolean;
}

const PIECE =
  /\s+|\/\/.*|\/\*[^]*?\*\/|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[{};=]|\\\S+|(?:[^\s{};="/]|\/(?![/*]))+/y;

function unquote(piece: string): string {
  try {
    return JSON.parse(piece) as string;
  } catch {
    // Other tools put a Verilog escaped name between quotes as it is.
    return piece.slice(1, -1);
  }
}

/** The words of a TetraMAX or Tessent path file. */
export class Tokens {
  #at = 0;
  #line = 1;
  #ahead?: Token;

  constructor(
    private readonly text: string,
    private readonly file?: string,
  ) {}

  peek(): Token | undefined {
    while (!this.#ahead && this.#at < this.text.length) {
      PIECE.lastIndex = this.#at;
      const piece = PIECE.exec(this.text)?.[0];
      if (!piece)
        this.fail("a quote or a comment is never closed", "Close it, or check that the file is whole");
      const quoted = piece.startsWith('"');
      if (!/^(\s|\/[/*])/.test(piece))
        this.#ahead = { text: quoted ? unquote(piece) : piece, line: this.#line, quoted };
      this.#at += piece.length;
      for (let at = piece.indexOf("\n"); at >= 0; at = piece.indexOf("\n", at + 1)) this.#line++;
    }
    return this.#ahead;
  }

  next(): Token {
    const token = this.peek() ?? this.fail("the file ends inside a path", "Check that it is not cut short");
    this.#ahead = undefined;
    return token;
  }

  /** Takes the next token if it is this keyword or sign, in either case. */
  accept(keyword: string): boolean {
    const token = this.peek();
    if (!token || token.quoted || token.text.toLowerCase() !== keyword.toLowerCase()) return false;
    this.next();
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.unexpected(this.next(), quote(keyword));
  }

  name(): Token {
    const token = this.next();
    return token.quoted || !"{};=".includes(token.text) ? token : this.unexpected(token, "a name");
  }

  /** Skips what is left of a statement, and its semicolon. */
  skipStatement(): void {
    while (!this.accept(";")) this.name();
  }

  unexpected({ text, line }: Token, wanted: string): never {
    this.fail(`${quote(text)} stands where ${wanted} should`, "Mend the path's syntax", line);
  }

  fail(problem: string, remedy: string, line = this.#line): never {
    throw new InputError(problem, remedy, { file: this.file, line });
  }
}
