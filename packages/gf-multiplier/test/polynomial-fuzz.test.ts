import { InputError, seededRandom } from "@atspeed/circuit";
import { expect, test } from "vitest";
import { formatPolynomial, parsePolynomial } from "../src/polynomial.js";

/** Set ATSPEED_FUZZ to a number of rounds for a long run. */
const ROUNDS = Number(process.env.ATSPEED_FUZZ ?? 1000);
const SPLICES = ["", "x", "X", "^", "**", "+", "-", " ", "0", "1", "99999999999999999999", "²", "\0"];

test("a damaged polynomial is read, or refused with a position", () => {
  const random = seededRandom(1);
  for (let round = 0; round < ROUNDS; round++) {
    const pieces = [..."x^163 + x**7+x^6+x+1"];
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      pieces.splice(random.below(pieces.length), random.below(3), SPLICES[random.below(SPLICES.length)]);
    }
    let polynomial: bigint;
    try {
      polynomial = parsePolynomial(pieces.join(""));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as Error).message).toMatch(/at position \d+/);
      continue;
    }
    expect(parsePolynomial(formatPolynomial(polynomial))).toBe(polynomial);
  }
});
