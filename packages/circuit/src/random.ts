/** A seeded source of random numbers, the same on every platform. */
export interface Random {
  /** 32 uniform bits, unsigned. */
  bits(): number;
  /** An integer from 0 up to, but not including, `bound` (at most 2^32). */
  below(bound: number): number;
}

/** Blackman and Vigna's xoshiro128**. Each `stream` of one seed is a sequence of its own. */
export function seededRandom(seed: number, stream = 0): Random {
  const low = scramble(seed | 0);
  const high = scramble(Math.floor(seed / 2 ** 32) ^ low);
  let a = scramble(stream ^ high);
  let b = scramble(a + low);
  let c = scramble(b + high);
  let d = scramble(c) | 1;
  const bits = (): number => {
    const result = Math.imul(rotate(Math.imul(b, 5), 7), 9);
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 11);
    return result >>> 0;
  };
  const below = (bound: number): number => {
    if (!(bound >= 1 && bound <= 2 ** 32)) throw new RangeError(`cannot draw an integer below ${bound}`);
    // Draws from the last, partial multiple of the bound would favour small results.
    const limit = 2 ** 32 - (2 ** 32 % bound);
    for (;;) {
      const draw = bits();
      if (draw < limit) return draw % bound;
    }
  };
  return { bits, below };
}

function rotate(word: number, by: number): number {
  return (word << by) | (word >>> (32 - by));
}

function scramble(word: number): number {
  let mixed = (word + 0x9e3779b9) | 0;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}
