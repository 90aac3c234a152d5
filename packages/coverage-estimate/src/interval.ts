// Exact intervals for a share, found by inverting the tails of the sample's distribution: hypergeometric
// for draws without replacement, and binomial (Clopper and Pearson) for an infinite population.

/** Beyond this, leaving out the faults already drawn changes nothing that a double can show. */
const INFINITE = 2 ** 50;
/** Relative to the term at the mode. */
const NEGLIGIBLE = 1e-18;

/** The chance of `hits` or more in `draws`, where `marked` of the population are hits. */
function chanceOfAtLeast(hits: number, draws: number, marked: number, population: number): number {
  const replaced = population >= INFINITE;
  const others = population - marked;
  // The chance of k + 1 hits over that of k. Summing from the mode needs no factorials, and cannot overflow.
  const ratio = (k: number): number =>
    ((draws - k) / (k + 1)) * (replaced ? marked / others : (marked - k) / (others - draws + k + 1));
  const least = replaced ? 0 : Math.max(0, draws - others);
  const most = replaced ? draws : Math.min(draws, marked);
  const mode = Math.max(least, Math.min(most, Math.round((draws * marked) / population)));
  let total = 1;
  let tail = mode >= hits ? 1 : 0;
  for (let k = mode + 1, term = 1; k <= most && term > NEGLIGIBLE; k++) {
    total += term *= ratio(k - 1);
    if (k >= hits) tail += term;
  }
  for (let k = mode - 1, term = 1; k >= least && term > NEGLIGIBLE; k--) {
    total += term /= ratio(k);
    if (k >= hits) tail += term;
  }
  return tail / total;
}

/** The fewest marked faults in the population under which so many hits have a chance of more than `risk`. */
function fewestMarked(hits: number, draws: number, population: number, risk: number): number {
  let unlikely = 0;
  let likely = hits > 0 ? population : 0;
  while (likely - unlikely > 1) {
    const marked = Math.floor((unlikely + likely) / 2);
    if (chanceOfAtLeast(hits, draws, marked, population) > risk) likely = marked;
    else unlikely = marked;
  }
  return likely;
}

/** The lower confidence limit on the share of hits in a population of this size. */
export function leastShare(hits: number, draws: number, size: number, risk: number): number {
  const population = Math.min(size, INFINITE);
  return size === 0 ? 0 : fewestMarked(hits, draws, population, risk) / population;
}

export function greatestShare(hits: number, draws: number, size: number, risk: number): number {
  const population = Math.min(size, INFINITE);
  return size === 0 ? 1 : (population - fewestMarked(draws - hits, draws, population, risk)) / population;
}
