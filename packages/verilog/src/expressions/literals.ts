// Numbers and strings as bits, after IEEE 1364-2005, 3.5 and 3.6.
import { FLOATING_BIT, UNKNOWN_BIT } from "@atspeed/design";
import type { Lexer } from "../text/lexer.js";
import { Bits, bitsOfNumber } from "./value.js";

export const INTEGER_WIDTH = 32;
const BASES = {
  b: { digits: /^[01xz?]+$/, bitsPerDigit: 1 },
  o: { digits: /^[0-7xz?]+$/, bitsPerDigit: 3 },
  d: { digits: /^(\d{1,999}|[xz?])$/, bitsPerDigit: 1 },
  h: { digits: /^[\da-fxz?]+$/, bitsPerDigit: 4 },
} as const;

const isValue = (bit: number): boolean => bit === 0 || bit === 1;

function bitOfDigit(digit: string, place: number): number {
  if (digit === "x") return UNKNOWN_BIT;
  return digit === "z" || digit === "?" ? FLOATING_BIT : (parseInt(digit, 16) >> place) & 1;
}

export function readNumber(lexer: Lexer): Bits {
  const written = lexer.text.toLowerCase().replace(/[\s_]/g, "");
  if (/^'[01xz]$/.test(written)) {
    lexer.next();
    return new Bits([bitOfDigit(written[1], 0)], false, true);
  }

  const [, size, sign, letter, digits] = /^(?:(\d*)'(s?)([bodh]))?(.*)$/.exec(written) ?? [];
  const base = BASES[(letter ?? "d") as keyof typeof BASES];
  if (!base.digits.test(digits) || (size && Number(size) === 0))
    throw lexer.unexpected("a whole number such as 4'b0101");

  const text = base === BASES.d && /\d/.test(digits) ? BigInt(digits).toString(2) : digits;
  const given = text.length * base.bitsPerDigit;
  // A plain decimal number is signed, and never negative.
  const width = size ? Number(size) : Math.max(INTEGER_WIDTH, letter ? given : given + 1);
  lexer.netlist.claimBits(width, lexer.line);
  lexer.next();

  const first = bitOfDigit(text[0], 0);
  const bits = Array.from({ length: width }, (_, bit) => {
    if (bit >= given) return isValue(first) ? 0 : first;
    return bitOfDigit(text[text.length - 1 - Math.floor(bit / base.bitsPerDigit)], bit % base.bitsPerDigit);
  });
  return new Bits(bits, !letter || sign === "s", !size && !isValue(first));
}

export function readString(lexer: Lexer): Bits {
  if (lexer.text.includes("\\")) throw lexer.unexpected("a string without a backslash");
  const characters = [...(lexer.next().slice(1, -1) || "\0")].reverse();
  return new Bits(characters.flatMap((character) => bitsOfNumber(BigInt(character.charCodeAt(0)), 8)));
}
