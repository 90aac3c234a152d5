import { invalid, LIMITS, tooLarge } from "../limits.js";

export interface Token {
  readonly kind: "name" | "symbol" | "integer" | "real" | "character" | "string" | "end";
  /** Names and reserved words in lower case, numbers in decimal, strings without their quotes. */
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

/** With comments, and the directives to tools of VHDL-2008. Those of conditional analysis are an error. */
const BLANK = /\s+|--[^\n\r]*|\/\*[^]*?\*\/|`(?!if\b|els|end\b)[^\n]*/iy;
const BIT_STRING = /(\d*)([us]?)([boxd])"([^"\n]*)"/iy;
const WORD = /\p{L}[\p{L}\d_]*|(?:\\[^\\\n]+\\)+/uy;
const NUMBER = /(\d[\d_]*)(?:#([\da-f_]+)(\.[\da-f_]+)?#|(\.\d[\d_]*))?(?:e([+-]?\d+))?/iy;
const CHARACTER = /'.'/y;
const STRING = /"((?:[^"\n]|"")*)"/y;
const SYMBOL = /=>|\*\*|:=|\??(?:\/=|>=|<=)|<>|<<|>>|\?[?=<>]|[&'()*+,\-./:;<=>|[\]?@^{}!]/y;
const DIGIT_BITS: Record<string, number> = { b: 1, o: 3, x: 4 };

/** The words that VHDL-93 and VHDL-2008 added stay names, since older code may use them so. */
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
    const base = based ? Number(first.replaceAll("_", "")) : 10;
    if (basedFraction) {
      const whole = digitsOf(based + basedFraction.slice(1), base).reduce(
        (sum, digit) => sum * base + digit,
        0,
      );
      const places = basedFraction.replaceAll("_", "").length - 1;
      return push("real", String(whole * base ** (Number(exponent) - places)), source);
    }
    if (fraction || exponent.startsWith("-")) return push("real", source.replaceAll("_", ""), source);
    if (source.length + Number(exponent) > LIMITS.bits)
      throw tooLarge("a number", LIMITS.bits, { file, line });
    const value = digitsOf(based ?? first, base).reduce(
      (sum, digit) => sum * BigInt(base) + BigInt(digit),
      0n,
    );
    push("integer", String(value * BigInt(Math.min(base, 16)) ** BigInt(exponent)), source);
  };
  const pushBitString = ([source, size, sign, baseLetter, digits]: string[]): void => {
    if (Number(size) > LIMITS.elements) throw tooLarge("a bit string", LIMITS.elements, { file, line });
    const width = DIGIT_BITS[baseLetter.toLowerCase()];
    // Any other character than a digit stands for itself, as in x"-F".
    const expand = (digit: string): string =>
      /[\da-f]/i.test(digit)
        ? digitsOf(digit, 2 ** width)[0]
            .toString(2)
            .padStart(width, "0")
        : digit.repeat(width);
    if (!width && digits.length > LIMITS.bits) throw tooLarge("a number", LIMITS.bits, { file, line });
    const bits = width
      ? [...digits.replaceAll("_", "")].map(expand).join("")
      : BigInt(digitsOf(digits, 10).join("")).toString(2);
    const length = size ? Number(size) : bits.length;
    const padded = bits.padStart(length, sign.toLowerCase() === "s" ? bits[0] : "0");
    push("string", padded.slice(padded.length - length), source);
  };

  while (at < text.length) {
    const previous = tokens.at(-1);
    // After a name an apostrophe starts an attribute or a qualified expression, as in bit'('1').
    const afterName = previous?.to === at && (previous.kind === "name" || previous.value === ")");
    let found: RegExpExecArray | null;
    if ((found = match(BLANK))) {
      line += found[0].split("\n").length - 1;
      at += found[0].length;
    } else if ((found = match(BIT_STRING))) pushBitString(found);
    else if ((found = match(WORD))) {
      const word = found[0].startsWith("\\") ? found[0] : found[0].toLowerCase();
      push(RESERVED.has(word) ? "symbol" : "name", word, found[0]);
    } else if ((found = match(NUMBER))) pushNumber(found);
    else if (!afterName && (found = match(CHARACTER))) push("character", found[0], found[0]);
    else if ((found = match(STRING))) push("string", found[1].replaceAll('""', '"'), found[0]);
    else if (text.startsWith("/*", at)) throw invalid("a comment is not closed", { file, line });
    else if ((found = match(SYMBOL))) push("symbol", found[0], found[0]);
    else {
      const problem = text[at] === '"' ? "a string is not closed" : `unexpected ${JSON.stringify(text[at])}`;
      throw invalid(problem, { file, line }, "Check that this is VHDL of 2008 or earlier");
    }
  }
  push("end", "", "");
  return tokens;
}
