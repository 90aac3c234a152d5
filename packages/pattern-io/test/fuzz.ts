import { InputError, seededRandom } from "@atspeed/circuit";
import { expect } from "vitest";

/** Set ATSPEED_FUZZ to a number of rounds for a long run. */
const ROUNDS = Number(process.env.ATSPEED_FUZZ ?? 600);
const SPLICES = [
  '"',
  "'",
  "{",
  "}",
  ";",
  "\\",
  "\n",
  " ",
  ":",
  "=",
  "#",
  "/*",
  "//",
  "\0",
  "é",
  "-1",
  "99999999999",
  "\\r99999999 ",
];

/** Feeds `read` damaged copies of a sample. It may accept one, or refuse it with an InputError at a file and line. */
export function fuzz(sample: string, read: (bytes: Uint8Array, file: string) => unknown) {
  const random = seededRandom(1);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let text = sample;
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const [at, from] = [random.below(text.length + 1), random.below(sample.length)];
      const [head, tail] = [text.slice(0, at), text.slice(at)];
      text = [
        head,
        head + tail.slice(1 + random.below(20)),
        head + String.fromCharCode(random.below(256)) + tail.slice(1),
        head + SPLICES[random.below(SPLICES.length)] + tail,
        head + sample.slice(from, from + random.below(60)) + tail,
      ][random.below(5)];
    }
    try {
      read(Buffer.from(text, round % 2 ? "utf8" : "latin1"), "damaged");
    } catch (error) {
      if (!(error instanceof InputError && error.file === "damaged" && error.line)) {
        throw new Error(`round ${round} failed on:\n${text}`, { cause: error });
      }
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(ROUNDS / 4);
}
