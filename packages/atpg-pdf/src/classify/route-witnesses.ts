import type { ConeGraph } from "./cone-graph.js";
import { POOL_WORDS, type WitnessPool } from "./witness-pool.js";

const MAX_GUESSES = 4;
/** A word of guesses costs about this share of a search, so it must succeed at least as often. */
const GUESS_COST = 0.15;

/** For each level of the route being walked, the tests in the pool that meet the route that far. */
export class RouteWitnesses {
  /** Words simulated, a part of the repeatable clock. */
  simulations = 0;
  /** Per level, a bit for each word of the pool that holds a witness. */
  private readonly liveWords: Int32Array;
  /** Per level and live word, the lanes that do. */
  private readonly lanes: Int32Array;
  /** How often the first, second, ... guess for a fault has succeeded of late. */
  private readonly successRate = new Float64Array(MAX_GUESSES).fill(0.5);

  /** `edgeIn` is the walk's own array: per level, the edge that leads to it. */
  constructor(
    private readonly graph: ConeGraph,
    private readonly pool: WitnessPool,
    private readonly edgeIn: Int32Array,
  ) {
    this.liveWords = new Int32Array(edgeIn.length);
    this.lanes = new Int32Array(edgeIn.length * POOL_WORDS).fill(-1, 0, POOL_WORDS);
  }

  /** After the walk takes a new edge to this level: whether a witness is left. */
  follow(level: number): boolean {
    return (this.liveWords[level] = this.narrow(level, this.liveWords[level - 1])) !== 0;
  }

  /** After the solver has satisfied the route to this level. */
  addModel(level: number): void {
    this.pool.addModel();
    this.admitNewest(level);
  }

  /** After the solver has propagated the route: looks for a witness near one that meets most of it. */
  guess(level: number): boolean {
    const { successRate, liveWords, pool } = this;
    for (let attempt = 0; attempt < MAX_GUESSES && liveWords[0] !== 0; attempt++) {
      if (successRate[attempt] < GUESS_COST) {
        // Drifts back up, to be tried again in another part of the cone.
        successRate[attempt] += 0.001;
        return false;
      }
      let nearest = level - 1;
      while (liveWords[nearest] === 0) nearest--;
      const word =
        (liveWords[nearest] >>> pool.newest) & 1 ? pool.newest : 31 - Math.clz32(liveWords[nearest]);
      pool.addGuesses(word, 31 - Math.clz32(this.lanes[nearest * POOL_WORDS + word]));
      this.admitNewest(level);
      const found = liveWords[level] !== 0;
      successRate[attempt] += (Number(found) - successRate[attempt]) / 32;
      if (found) return true;
    }
    return false;
  }

  private admitNewest(level: number): void {
    const { liveWords } = this;
    const bit = 1 << this.pool.newest;
    this.simulations++;
    liveWords[0] |= bit;
    for (let at = 1; at <= level; at++) {
      liveWords[at] = (liveWords[at] & ~bit) | this.narrow(at, liveWords[at - 1] & bit);
    }
  }

  /** Of the given words of the level before, those with a lane that also meets this level's edge. */
  private narrow(level: number, someWords: number): number {
    const { lanes } = this;
    const { words, stride } = this.pool;
    const { firstLiteral, literals } = this.graph;
    const first = firstLiteral[this.edgeIn[level]];
    const end = firstLiteral[this.edgeIn[level] + 1];
    let live = 0;
    for (let rest = someWords; rest !== 0; rest &= rest - 1) {
      const word = 31 - Math.clz32(rest & -rest);
      let bits = lanes[(level - 1) * POOL_WORDS + word];
      for (let at = first; at < end; at++)
        bits &= words[word * stride + (literals[at] >> 1)] ^ -(literals[at] & 1);
      lanes[level * POOL_WORDS + word] = bits;
      live |= Number(bits !== 0) << word;
    }
    return live;
  }
}
