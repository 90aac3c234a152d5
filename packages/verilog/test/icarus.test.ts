import { type Random, seededRandom } from "@atspeed/circuit";
import { needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { HEADER, randomDesign } from "./random-design.js";
import { flatOf, icarusResponses, ourResponses } from "./simulate.js";

const SEEDS = Array.from({ length: Number(process.env.ATSPEED_SEEDS ?? 4) }, (_, at) => at + 1);
/** They reset and clock everything, since simulators differ on an edge out of x. */
const START = ["00", "10", "00", "10", "00", "10", "00", "01"].map((controls) => "0".repeat(10) + controls);

/** One input changes at a time, so that nothing races. The last two are the clock and the reset. */
function walk(random: Random, steps: number) {
  const levels = [...START.at(-1)!].map(Number);
  return Array.from({ length: steps }, () => {
    levels[levels[11] === 0 && random.below(2) ? 11 : random.below(4) ? random.below(12) : 10] ^= 1;
    return levels.join("");
  });
}

test.for(SEEDS)("random design %i behaves as it does in Icarus, in 0, 1, x and z", (seed, context) => {
  needs(context, "iverilog");
  const random = seededRandom(seed);
  const { text, items } = randomDesign(random, 96);
  const vectors = [...START, ...walk(random, 200)];

  const flat = flatOf(text, {
    defines: new Map([["GIVEN", "~s"]]),
    include: (file) => ({ file, content: HEADER }),
  });
  const theirs = icarusResponses({ "m.v": text, "header.vh": HEADER }, flat, vectors, ["-DGIVEN=~s"])!;
  const ours = ourResponses(flat, vectors);

  expect(theirs).toHaveLength(vectors.length);
  const differences = items.flatMap((item, at) => {
    const part = (response: string) => response.slice(4 * at, 4 * at + 4);
    const step = vectors.findIndex(
      (_, step) => step >= START.length && part(ours[step]) !== part(theirs[step]),
    );
    return step < 0
      ? []
      : `${item} gives ${part(ours[step])} for ${part(theirs[step])} under ${vectors[step]}`;
  });
  expect(differences).toEqual([]);
});
