import type { Logic } from "./circuit.js";
import type { Path } from "./paths.js";

/**
 * Paths that need not settle within a clock period, such as false and multicycle paths: those that cross one site of
 * each stage, in order. Sites are numbered through a circuit's nets, then its pins, then its endpoints.
 */
export interface PathException {
  readonly stages: readonly Int32Array[];
  /** Nor need they be slow enough: a flip-flop at the end may take the new value with the edge that launches it. */
  readonly races?: boolean;
}

/**
 * Follows paths through the stages of some exceptions. A path's progress has a bit for each stage that it has passed,
 * and starts as `0n`. The bitwise OR of two is the progress of either path.
 */
export class ExceptionMatcher {
  /** Per site, the bits after which it is the next stage. */
  readonly #awaited = new Map<number, bigint>();
  /** Every path has the bit before an exception's first stage. */
  #starts = 0n;
  readonly #ends: bigint[] = [];
  #anyEnd = 0n;

  constructor(exceptions: readonly Pick<PathException, "stages">[]) {
    let bit = 1n;
    for (const { stages } of exceptions) {
      this.#starts |= bit;
      for (const sites of stages) {
        for (const site of sites) this.#awaited.set(site, (this.#awaited.get(site) ?? 0n) | bit);
        bit <<= 1n;
      }

      this.#ends.push(bit);
      this.#anyEnd |= bit;
      bit <<= 1n;
    }
  }

  /** The sites that any stage names. */
  sites(): Iterable<number> {
    return this.#awaited.keys();
  }

  /** One site may serve several stages in a row, as a flip-flop and its output pin do. */
  advance(progress: bigint, site: number): bigint {
    const awaited = this.#awaited.get(site);
    if (awaited === undefined) return progress;

    for (let before = -1n; before !== progress;) {
      before = progress;
      progress |= ((progress | this.#starts) & awaited) << 1n;
    }
    return progress;
  }

  matchesAny(progress: bigint): boolean {
    return (progress & this.#anyEnd) !== 0n;
  }

  matches(progress: bigint, exception: number): boolean {
    return (progress & this.#ends[exception]) !== 0n;
  }

  excepts({ netCount, fanin, pinGate }: Logic, { source, pins, endpoint }: Path): boolean {
    let progress = this.advance(0n, source);
    for (const pin of pins) progress = this.advance(this.advance(progress, netCount + pin), pinGate[pin]);
    return this.matchesAny(this.advance(progress, netCount + fanin.length + endpoint));
  }
}
