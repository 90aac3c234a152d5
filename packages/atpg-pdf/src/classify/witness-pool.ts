import type { Frames } from "@atspeed/atpg-core";
import type { Random } from "@atspeed/circuit";
import type { Solver } from "@atspeed/sat";

/** At most 32, so that one integer can say which words are in play. */
export const POOL_WORDS = 16;
const NOISE_WORDS = 4096;
/** Even, and far from any fraction of the table, so that successive words read unrelated noise. */
const NOISE_STRIDE = 1566;

/** Random words for varying a test. In `sparse`, about one bit in ten is set, and never bit 0. */
export class Noise {
  readonly dense: Int32Array;
  readonly sparse: Int32Array;

  constructor(random: Random) {
    const bits = (): number => random.bits();
    this.dense = new Int32Array(NOISE_WORDS).map(bits);
    this.sparse = this.dense.map(() => bits() & bits() & bits() & (bits() | bits()) & ~1);
  }
}

/**
 * Recent tests, simulated 32 to a word. Any of them that meets a path's conditions proves it testable
 * without a search, and simulating a word costs far less than one search.
 *
 * Every source that changes offers a launch, but a robust test needs most sources steady. So a value that
 * nothing asks for is its twin's in the other vector, nearly always if robust, and else the opposite.
 */
export class WitnessPool {
  /** Word `w` of variable `v` is at `w * stride + v`. */
  readonly words: Int32Array;
  readonly stride: number;
  newest = -1;
  private noiseAt = 0;
  private readonly solver: Solver;
  /** Two variables per source: its inputs under v2 and v1. If it has one only, that comes first, then 0. */
  private readonly sources: Int32Array;

  constructor(
    frames: Frames,
    private readonly robust: boolean,
    private readonly noise: Noise,
  ) {
    this.solver = frames.solver;
    this.stride = frames.solver.variableCount;
    this.words = new Int32Array(POOL_WORDS * this.stride);
    const variables = new Map<number, number[]>();
    for (const { source, literal } of frames.inputs().sort((a, b) => b.frame - a.frame)) {
      variables.set(source, [...(variables.get(source) ?? []), literal >> 1]);
    }
    this.sources = Int32Array.from([...variables.values()].flatMap(([main, twin = 0]) => [main, twin]));
  }

  /** Replaces the oldest word with tests that keep all that the solver has assigned, and are random elsewhere. */
  addModel(): void {
    this.add(-1, 0);
  }

  /** Replaces the oldest word with near copies of one witness, all corrected to what the solver has implied. */
  addGuesses(word: number, lane: number): void {
    this.add(word * this.stride, lane);
  }

  private add(template: number, lane: number): void {
    const { words, sources, solver, robust } = this;
    const { dense, sparse } = this.noise;
    this.newest = (this.newest + 1) % POOL_WORDS;
    const offset = this.newest * this.stride;
    const start = (this.noiseAt = (this.noiseAt + NOISE_STRIDE) & (NOISE_WORDS - 1));
    for (let at = 0; at < sources.length; at += 2) {
      const main = sources[at];
      const twin = sources[at + 1];
      const noise = (start + at) & (NOISE_WORDS - 1);
      // Selected by masks, since branches on these values would be mispredicted half the time.
      let bits =
        template < 0 ? dense[noise] : ((words[template + main] << (31 - lane)) >> 31) ^ sparse[noise];
      const mainIs1 = -Number(solver.isImplied(2 * main));
      const mainIs0 = -Number(solver.isImplied(2 * main + 1));
      if (twin === 0) {
        words[offset + main] = (bits | mainIs1) & ~mainIs0;
        continue;
      }
      const twinIs1 = -Number(solver.isImplied(2 * twin));
      const twinIs0 = -Number(solver.isImplied(2 * twin + 1));
      const changes = robust ? sparse[noise ^ 1] : -1;
      bits = (((bits ^ changes) | twinIs1) & ~twinIs0) ^ changes;
      bits = words[offset + main] = (bits | mainIs1) & ~mainIs0;
      words[offset + twin] = ((bits ^ changes) | twinIs1) & ~twinIs0;
    }
    solver.simulate(words, offset);
  }
}
