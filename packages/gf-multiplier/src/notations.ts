// The other ways in which a field's polynomial is written: as a number, as its exponents, or by a standard's name.
import { InputError } from "@atspeed/circuit";

/** FIPS 186-4 gives the curves B-m and K-m one field each. SEC 2 calls them sect…k1, r1 and r2. */
const CURVE_FIELDS = new Map([
  ["163", [163, 7, 6, 3, 0]],
  ["233", [233, 74, 0]],
  ["283", [283, 12, 7, 5, 0]],
  ["409", [409, 87, 0]],
  ["571", [571, 10, 5, 2, 0]],
]);
const CIPHER_FIELDS = new Map([
  ["aes", [8, 4, 3, 1, 0]],
  ["gcm", [128, 7, 2, 1, 0]],
]);

/** The exponents of `0x11B`, `0b100011011`, `8,4,3,1,0` or `B-163`. Undefined for any other notation. */
export function exponentsIn(given: string): number[] | undefined {
  const text = given.trim().toLowerCase();
  if (/^(0x[\da-f]+|0b[01]+)$/.test(text)) {
    const digits = [...BigInt(text).toString(2)].reverse();
    return digits.flatMap((digit, exponent) => (digit === "1" ? [exponent] : []));
  }

  const list = /^[[({](.*)[\])}]$/.exec(text)?.[1].trim() ?? text;
  const items = list.split(/\s*,\s*|\s+/);
  if (items.length > 1 && items.every((item) => /^\d+$/.test(item))) return items.map(Number);

  const curve = /^(?:(?:nist[-_ ]?)?[bk][-_]?(\d+)|nist[-_ ]?(\d+)|sect(\d+)[kr]\d)$/.exec(text);
  if (!curve) return CIPHER_FIELDS.get(text);

  const field = CURVE_FIELDS.get(curve[1] ?? curve[2] ?? curve[3]);
  if (field) return field;
  const remedy = `Give B-m or K-m with m one of ${[...CURVE_FIELDS.keys()].join(", ")}, or the polynomial itself`;
  throw new InputError(`${JSON.stringify(given)} is none of NIST's binary curves`, remedy);
}
