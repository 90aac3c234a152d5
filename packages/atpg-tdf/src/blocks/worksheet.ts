import { IntList, type Random } from "@atspeed/circuit";
import { yieldToHost } from "@atspeed/tasks";
import { Answer, type Searcher } from "../search/searcher.js";
import {
  type Block,
  type Findings,
  type Leaders,
  type PassSetting,
  RUN,
  shareOf,
  Standing,
} from "./block.js";

const TICKS_BETWEEN_YIELDS = 1e6;

/** What the steps of one block share: the faults on offer, what has become of them, and the work so far. */
export class Worksheet {
  /** The faults on offer, in the order in which they are tried. The first `ownCount` are of the block's own shares. */
  readonly offers: Int32Array;
  readonly ownCount: number;
  /** Those to simulate. */
  readonly live: Int32Array;
  /** Per fault, the lanes that hold it or in which it has been tried. */
  readonly tried: Int32Array;
  readonly leaders: Leaders = { count: 0, ticks: 0 };
  cubeCount = 0;
  ticks = 0;
  /** The last exact search proved its fault untestable. */
  wasLastRefuted = false;

  private readonly standings: Uint8Array;
  private readonly found = {
    placed: new IntList(),
    untestable: new IntList(),
    checked: new IntList(),
    givenUp: new IntList(),
  };
  private yieldedAt = 0;

  constructor(
    readonly setting: PassSetting,
    readonly searcher: Searcher,
    readonly block: Block,
    readonly random: Random,
    private readonly closed?: AbortSignal,
  ) {
    const standings = (this.standings = block.standings.slice());
    this.tried = new Int32Array(standings.length);
    const [live, own, others] = [new IntList(), new IntList(), new IntList()];
    for (let fault = 0; fault < standings.length; fault++) if (standings[fault] !== 0) live.push(fault);
    this.live = live.items.subarray(0, live.length);

    // A budget ends part way down the list. Unless its order matters, each block starts at another place, since the
    // faults that fit nowhere gather wherever the blocks start.
    const { firstCommon = standings.length } = setting;
    const start = block.seeds.length > 0 ? 0 : RUN * random.below(1 + Math.floor(live.length / RUN));
    for (const part of [this.live.subarray(start), this.live.subarray(0, start)]) {
      for (let at = 0; at < part.length; at++) {
        if (this.isWanted(part[at]) && part[at] < firstCommon)
          (this.isOwn(part[at]) ? own : others).push(part[at]);
      }
    }

    this.ownCount = own.length;
    this.offers = new Int32Array(own.length + others.length);
    this.offers.set(own.items.subarray(0, own.length));
    this.offers.set(others.items.subarray(0, others.length), own.length);
  }

  /** A bit for each lane that has a cube. */
  get lanes(): number {
    return ~(-1 << this.cubeCount);
  }

  get findings(): Findings {
    const copy = ({ items, length }: IntList): Int32Array => items.slice(0, length);
    const { placed, untestable, checked, givenUp } = this.found;
    return {
      placed: copy(placed),
      untestable: copy(untestable),
      checked: copy(checked),
      givenUp: copy(givenUp),
      ticks: this.ticks,
      leaders: this.leaders,
    };
  }

  isWanted(fault: number): boolean {
    return (this.standings[fault] & Standing.Wanted) !== 0;
  }

  isOwn(fault: number): boolean {
    return ((this.block.shares >>> shareOf(fault, this.block.usesSolver)) & 1) === 1;
  }

  wasChecked(fault: number): boolean {
    return (this.standings[fault] & Standing.WasChecked) !== 0;
  }

  place(fault: number, lane: number): void {
    this.tried[fault] |= lane;
    this.standings[fault]--;
    this.found.placed.push(fault);
  }

  noteChecked(fault: number): void {
    this.standings[fault] |= Standing.WasChecked;
    this.found.checked.push(fault);
  }

  /** Takes a fault off the offer. */
  settle(fault: number, as: "untestable" | "givenUp"): void {
    this.standings[fault] = 0;
    this.found[as].push(fault);
  }

  /** An exact search. If it refutes the fault, that is noted. */
  searchAlone(fault: number, conflicts: number): Answer {
    const answer = this.searcher.searchAlone(this.setting.faults[fault], conflicts);
    this.wasLastRefuted = answer === Answer.Refuted;
    if (this.wasLastRefuted) this.settle(fault, "untestable");
    return answer;
  }

  /** Counts the searcher's work since the last call, and returns it. */
  takeTicks(): number {
    const spent = this.searcher.takeTicks();
    this.ticks += spent;
    return spent;
  }

  /** Whether the host should have a turn, by `pause`. */
  get isPauseDue(): boolean {
    return this.ticks - this.yieldedAt > TICKS_BETWEEN_YIELDS;
  }

  /** Throws if the block is no longer wanted. */
  async pause(): Promise<void> {
    this.yieldedAt = this.ticks;
    await yieldToHost();
    this.closed?.throwIfAborted();
  }
}
