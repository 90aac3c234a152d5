import { invalid, LIMITS, tooLarge } from "../limits.js";

export interface Token {
  readonly kind: "name" | "symbol" | "integer" | "real" | "character" | "string" | "end";
  /** Names and reserved words in lower case, integers in decimal, strings without their quotes. */
  readonly value: string;
  readonly line: number;
  readonly from: number;
  readonly to: number;
}

const RESERVED = new Set(
  `abs access after alias all and architecture array assert attribute begin block body buffer bus case component
  configuration constant disconnect downto else elsif end entity exit file for function generate generic guarded if
  in inout is label library linkage loop map mod nand new next nor not null of on open or others out package port
  procedure process range record register rem report return select severity signal subtype then to transport type
  units until use variable wait when while with xor`.split(/\s+/),
);

const BLANK = /\s+|--.*|\/\*[^]*?\*\//y;
const BIT_STRING = /([box])"([^"\n]*)"/iy;
const WORD = /\p{L}[\p{L}\d_]*|\\[^\\\n]+\\/uy;
const NUMBER = /(\d[\d_]*)(?:#([\da-f_]+)(\.[\da-f_]+)?#|(\.\d[\d_]*))?(?:e([+-]?\d+))?/iy;
const CHARACTER = /'.'/y;
const STRING = /"((?:[^"\n]|"")*)"/y;
const SYMBOL = /=>|\*\*|:=|\/=|>=|<=|<>|[&'()*+,\-./:;<=>|[\]]/y;
const DIGIT_BITS: Record<string, number> = { b: 1, o: 3, x: 4 };

/** The words that VHDL-93 added stay names, since VHDL-87 code may use them so. */
export function tokenize(text: string, file: string | undefined): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  let line = 1;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
  const push = (kind: Token["kind"], value: string, source: string): void => {
    tokens.push({ kind, value, line, from: at, to: (at += source.length) });
  };
  const digitsOf = (digits: string, base: number): number[] =>
    [...digits.replaceAll("_", "")].map((digit) => {
      const value = parseInt(digit, 16);
      if (base <= 16 && value < base) return value;
      throw invalid(`${digit} is not a digit in base ${base}`, { file, line });
    });
  const pushNumber = ([source, first, based, basedFraction, fraction, exponent = "0"]: string[]): void => {
    if (basedFraction || fraction || exponent.startsWith("-")) return push("real", source, source);
    if (source.length + Number(exponent) > LIMITS.bits)
      throw tooLarge("a number", LIMITS.bits, { file, line });
    const base = based ? Number(first.replaceAll("_", "")) : 10;
    const value = digitsOf(based ?? first, base).reduce(
      (sum, digit) => sum * BigInt(base) + BigInt(digit),
      0n,
    );
    push("integer", String(value * BigInt(Math.min(base, 16)) ** BigInt(exponent)), source);
  };

  while (at < text.length) {
    const previous = tokens.at(-1);
    // After a name an apostrophe starts an attribute or a qualified expression, as in bit'('1').
    const afterName = previous?.to === at && (previous.kind === "name" || previous.value === ")");
    let found: RegExpExecArray | null;
    if ((found = match(BLANK))) {
      line += found[0].split("\n").length - 1;
      at += found[0].length;
    } else if ((found = match(BIT_STRING))) {
      const width = DIGIT_BITS[found[1].toLowerCase()];
      const bits = digitsOf(found[2], 2 ** width).map((digit) => digit.toString(2).padStart(width, "0"));
      push("string", bits.join(""), found[0]);
    } else if ((found = match(WORD))) {
      const word = found[0].startsWith("\\") ? found[0] : found[0].toLowerCase();
      push(RESERVED.has(word) ? "symbol" : "name", word, found[0]);
    } else if ((found = match(NUMBER))) pushNumber(found);
    else if (!afterName && (found = match(CHARACTER))) push("character", found[0], found[0]);
    else if ((found = match(STRING))) push("string", found[1].replaceAll('""', '"'), found[0]);
    else if ((found = match(SYMBOL))) push("symbol", found[0], found[0]);
    else {
      const problem = text[at] === '"' ? "a string is not closed" : `unexpected ${JSON.stringify(text[at])}`;
      throw invalid(problem, { file, line }, "Check that this is a VHDL-87 or VHDL-93 file");
    }
  }
  push("end", "", "");
  return tokens;
}
