// Random fills of a block's cubes, kept as the simulator takes them: 128 lanes to a source. Lane `i` has a fill of cube
// `i % period`, so a few operations on words make or change all the fills at once.
import { FREE, type Pair, type Random, X } from "@atspeed/circuit";
import { LANES, type PackedPairs, Simulator, WORDS } from "@atspeed/logic-sim";
import type { Setting } from "../setting.js";

/** Per source, the words of the lanes in which it is 0, and then of those in which it is 1. */
const VALUE_WORDS = 2 * WORDS;

export class Fills {
  /** A power of two, and at least the number of cubes. */
  period = 1;
  readonly packed: PackedPairs;

  private readonly values: Int32Array;
  /** Where in `values` each value is that the tester chooses, and its place among the cubes' words. */
  private readonly chosen: number[] = [];
  private readonly inCubes: number[] = [];
  /** Per chosen value, the lanes of a word whose cubes leave it free. */
  private readonly free: Int32Array;
  private readonly launcher: Simulator | undefined;

  constructor(private readonly setting: Setting) {
    const { circuit, rules, model } = setting;
    const { sourceCount } = circuit;
    this.values = new Int32Array(2 * VALUE_WORDS * sourceCount);
    this.packed = { length: LANES, blocks: new Uint8Array(this.values.buffer) };

    for (let frame = model === "transition" ? 0 : 1; frame < 2; frame++) {
      for (let source = 0; source < sourceCount; source++) {
        const at = VALUE_WORDS * (frame * sourceCount + source);
        const fixed = rules.fixed[source];
        if (frame === 1 && model === "transition" && rules.origin[source] !== FREE) continue;

        if (fixed === FREE) {
          this.chosen.push(at);
          this.inCubes.push(2 * (2 * source + frame));
        } else {
          this.values.fill(-1, at + WORDS * fixed, at + WORDS * (fixed + 1));
        }
      }
    }
    this.free = new Int32Array(this.chosen.length);
    if (model === "transition" && rules.origin.some((from) => from !== FREE))
      this.launcher = new Simulator(circuit);
  }

  /** Gives every lane a fill of its own. `cubes` is from `Searcher.cubes`. */
  draw(cubes: Int32Array, count: number, random: Random): void {
    const { chosen, inCubes, free } = this;
    this.period = 2 ** Math.ceil(Math.log2(count));

    for (let index = 0; index < chosen.length; index++) {
      const zeros = this.repeated(cubes[inCubes[index]]);
      const ones = this.repeated(cubes[inCubes[index] + 1]);
      free[index] = ~(zeros | ones);
      for (let word = 0; word < WORDS; word++)
        this.set(chosen[index] + word, ones | (free[index] & random.bits()));
    }
    this.launch();
  }

  /**
   * Each cube's first lane gets the fill in its lane of `best`, and its other lanes variations of that. From word to
   * word these change a half, a quarter, an eighth and a sixteenth of the free values.
   */
  vary(best: readonly number[], random: Random): void {
    const { chosen, free, values } = this;
    const isBest = new Int32Array(WORDS);
    for (const lane of best) isBest[lane >> 5] |= 1 << (lane & 31);
    const others = this.period < 32 ? -1 << this.period : 0;

    for (let index = 0; index < chosen.length; index++) {
      const at = chosen[index];
      let kept = 0;
      for (let word = 0; word < WORDS; word++) kept |= values[at + WORDS + word] & isBest[word];
      kept = this.repeated(this.folded(kept));

      let changed = free[index];
      for (let word = WORDS - 1; word >= 0; word--) {
        changed &= random.bits();
        this.set(at + word, kept ^ (word === 0 ? changed & others : changed));
      }
    }
    this.launch();
  }

  /** A stuck-at test has one array as both vectors. */
  testIn(lane: number): Pair {
    const v2 = this.vectorIn(lane, 1);
    return { v1: this.setting.model === "transition" ? this.vectorIn(lane, 0) : v2, v2 };
  }

  private vectorIn(lane: number, frame: number): Uint8Array {
    const { values } = this;
    const vector = new Uint8Array(this.setting.circuit.sourceCount);
    for (
      let source = 0, at = VALUE_WORDS * frame * vector.length + (lane >> 5);
      source < vector.length;
      source++
    ) {
      const isOne = (values[at + WORDS] >>> lane) & 1;
      const isKnown = ((values[at] >>> lane) & 1) | isOne;
      vector[source] = isOne + X * (1 - isKnown);
      at += VALUE_WORDS;
    }
    return vector;
  }

  private set(at: number, ones: number): void {
    this.values[at] = ~ones;
    this.values[at + WORDS] = ones;
  }

  /** Copies the first period of a word to the others. */
  private repeated(first: number): number {
    let word = first;
    for (let width = this.period; width < 32; width *= 2) word |= word << width;
    return word;
  }

  /** The union of a word's periods, in the first. */
  private folded(whole: number): number {
    let word = whole;
    for (let width = 16; width >= this.period; width >>= 1) word = (word | (word >>> width)) & ~(-1 << width);
    return word;
  }

  /** Works out the values of v2 that follow from v1. */
  private launch(): void {
    const { launcher, values } = this;
    if (!launcher) return;
    launcher.load(this.packed);
    const before = launcher.values("v1");

    const { origin } = this.setting.rules;
    for (let source = 0; source < origin.length; source++) {
      const from = origin[source];
      const at = VALUE_WORDS * (origin.length + source);
      for (let word = 0; word < WORDS && from !== FREE; word++) {
        values[at + word] = before[WORDS * from + word];
        values[at + WORDS + word] = before[WORDS * (from ^ 1) + word];
      }
    }
  }
}
