import { InputError, type Random, seededRandom } from "@atspeed/circuit";

const FILE = "damaged";
const SPLICES = [
  ...`"'{};\\\n :=#\0é`,
  ...["/*", "//", "0", "-1", "1e999", "99999999999", "\\r99999999 ", "__proto__"],
];

export interface Fuzzing {
  /** Default 600. ATSPEED_FUZZ overrides it, for a long run. */
  readonly rounds?: number;
  /** Problems of the file as a whole, which need no line. */
  readonly wholeFile?: RegExp;
}

/** Works on words as well as bytes, so that many results get past the syntax. */
function mutate(text: string, random: Random): string {
  const pieces = random.below(3) ? text.split(/\b/) : [...text];
  const [at, other] = [random.below(pieces.length), random.below(pieces.length)];
  const choice = random.below(10);
  if (choice === 0) pieces.length = at;
  else if (choice === 1) pieces.splice(at, 1 + random.below(8));
  else if (choice === 2) pieces.splice(at, 0, ...pieces.slice(other, other + random.below(20)));
  else if (choice === 3) pieces[at] = String.fromCharCode(random.below(256));
  else if (choice <= 5) pieces.splice(at, random.below(2), SPLICES[random.below(SPLICES.length)]);
  // Words and what stands between them take turns, so this puts like for like.
  else pieces[at] = pieces[(other & ~1) + (at & 1)] ?? "";
  return pieces.join("");
}

/**
 * Feeds `read` a sample, then damaged copies of it. It may accept one, or refuse it with an `InputError` at a file
 * and line. Returns the share that it refused.
 */
export function fuzz(
  sample: string | Uint8Array,
  read: (bytes: Buffer, file: string) => unknown,
  { rounds: usual = 600, wholeFile }: Fuzzing = {},
): number {
  const rounds = Number(process.env.ATSPEED_FUZZ ?? usual);
  const random = seededRandom(1);
  read(Buffer.from(sample), FILE);
  let refused = 0;
  for (let round = 0; round < rounds; round++) {
    let text = Buffer.from(sample).toString("latin1");
    for (let edits = 1 + random.below(2); edits > 0 && text; edits--) text = mutate(text, random);
    try {
      read(Buffer.from(text, typeof sample === "string" && round % 2 ? "utf8" : "latin1"), FILE);
    } catch (error) {
      const isLocated =
        error instanceof InputError &&
        error.file?.endsWith(FILE) &&
        (error.line || wholeFile?.test(error.problem));
      if (!isLocated) throw new Error(`round ${round} failed on:\n${text}`, { cause: error });
      refused++;
    }
  }
  return refused / rounds;
}
