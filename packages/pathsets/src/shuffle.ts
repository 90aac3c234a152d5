import type { Random } from "@atspeed/circuit";

/** A uniform integer from 0 up to, but not including, `bound`. */
export function randomBelow(bound: bigint, random: Random): bigint {
  if (bound <= 2n ** 32n) return BigInt(random.below(Number(bound)));
  const width = bound.toString(2).length;
  for (;;) {
    let draw = 0n;
    for (let bits = 0; bits < width; bits += 32) draw = (draw << 32n) | BigInt(random.bits());
    draw = BigInt.asUintN(width, draw);
    if (draw < bound) return draw;
  }
}

/** The integers below `size` in uniformly random order. Memory grows only with the number drawn. */
export function* shuffledRanks(size: bigint, random: Random): Generator<bigint, void> {
  // Fisher-Yates on an array that is stored only where it differs from 0, 1, 2 and so on.
  const moved = new Map<bigint, bigint>();
  for (let last = size - 1n; last >= 0n; last--) {
    const place = randomBelow(last + 1n, random);
    yield moved.get(place) ?? place;
    moved.set(place, moved.get(last) ?? last);
    moved.delete(last);
  }
}
