// Dynamic compaction, for a block of cubes at once. Each fault in turn goes into the frozen cube where it seems cheapest.
// One that fits nowhere leads a cube of its own while the block has room, and else waits for a later block. The search
// for a leader is exact, so it is also what proves a fault untestable.
//
// A new cube starts as a draft, where each further fault costs much more, but where faults that would stand in each
// other's way in a frozen cube still fit. That is what keeps sets small where a pattern can hold only a few faults.
import { fillPairs } from "@atspeed/atpg-core";
import type { Random } from "@atspeed/circuit";
import { yieldToHost } from "@atspeed/tasks";
import type { LineBudgets } from "../budgets.js";
import { SatSearch } from "../search/sat-search.js";
import { Answer, DRAFT, type Searcher } from "../search/searcher.js";
import type { Findings, PassSetting, Visit } from "./block.js";

type MergeLimits = Pick<LineBudgets, "mergeTries" | "mergeConflicts">;

/** How much chance counts in the choice between two ways to justify a value. */
const NOISE = { usual: 0.5, forVariety: 100 };
/** For a quick look at whether a fault that fits no cube has a test at all. */
const GLANCE_CONFLICTS = 1;
const INVITED: MergeLimits = { mergeTries: 2, mergeConflicts: 2 };
const SUCCESS_DISCOUNT = 8;
const FIRST_BATCH = 2;
const DRAFT_CONFLICTS = { toPropose: 3, toJustify: 40 };
const TICKS_BETWEEN_YIELDS = 1e6;

/** The cubes of a block, as they grow during one visit. A fault goes by its index among those on offer. */
export class Growth {
  cubeCount: number;

  /** Per fault, how many more cubes it wants, and the lanes in which it has been tried. */
  private readonly wanted: Uint8Array;
  private readonly tried: Int32Array;
  private readonly faults: Int32Array;
  private readonly placed: number[] = [];
  private readonly untestable: number[] = [];
  private readonly givenUp: number[] = [];
  private ticks = 0;
  private mergeTicks = 0;
  /** Untestable faults come in clusters, and a proof is cheapest straight after its neighbour's. */
  private followsUntestable = false;
  private satSearch: SatSearch | undefined;

  constructor(
    private readonly setting: PassSetting,
    private readonly searcher: Searcher,
    private readonly visit: Visit,
    private readonly random: Random,
  ) {
    this.cubeCount = visit.cubes.count;
    this.wanted = visit.wanted.slice();
    this.tried = new Int32Array(visit.offered.length);
    this.faults = visit.offered.map((place) => setting.faults[place]);
  }

  async run(closed?: AbortSignal): Promise<Findings> {
    const { searcher, visit, wanted } = this;
    const noise = visit.seeksVariety ? NOISE.forVariety : NOISE.usual;
    searcher.startBlock(this.random.bits(), noise, visit.cubes.values);
    if (visit.seeds.length > 0) this.plantSeeds();
    this.takeInvited(0);

    const [limit, placedBefore] = [this.mergeTicks + visit.mergeTicks, this.placed.length];
    let next = 0;
    for (let yieldedAt = 0; next < wanted.length && this.mergeTicks <= limit; next++) {
      if (wanted[next] > 0 && this.add(next) === Answer.GaveUp) await this.leadBySat(next);
      if (this.ticks - yieldedAt < TICKS_BETWEEN_YIELDS) continue;
      yieldedAt = this.ticks;
      await yieldToHost();
      closed?.throwIfAborted();
    }
    if (this.placed.length > placedBefore) this.takeInvited(next);

    const places = (faults: number[]): Int32Array => Int32Array.from(faults, (at) => visit.offered[at]);
    return {
      placed: places(this.placed),
      untestable: places(this.untestable),
      givenUp: places(this.givenUp),
      ticks: this.ticks,
    };
  }

  /** Starts each cube with what its seed does for the faults that it keeps. */
  private plantSeeds(): void {
    const { searcher, setting, visit } = this;
    searcher.guideBy(visit.seeds.map(({ pair }) => pair));
    searcher.surveyRoutes("guides");

    for (const { kept } of visit.seeds) {
      const lane = 1 << this.cubeCount++;
      const faults = kept.map((place) => setting.faults[place]);
      if (searcher.draftByGuide(faults, lane)) this.completeDraft(lane, 0, "guides");
      else searcher.adoptGuide(lane);
    }
  }

  /** Sweeps all the faults from `first` on for those that a cube has opened a route for, which come cheaply. */
  private takeInvited(first: number): void {
    const { searcher, faults, wanted } = this;
    if (first === wanted.length) return;
    searcher.surveyRoutes("cubes");

    const limit = this.mergeTicks + this.visit.mergeTicks;
    for (let at = first; at < wanted.length && this.mergeTicks <= limit && this.cubeCount > 0; at++) {
      const lanes = wanted[at] > 0 ? this.possibleLanes(at) : 0;
      if (lanes !== 0) this.merge(at, searcher.invitingLanes(faults[at], lanes), INVITED);
    }
  }

  /** Returns the answer of the search for a cube of its own, if it came to that. */
  private add(at: number): Answer | undefined {
    const { budgets, areTestable } = this.setting;
    if (this.followsUntestable && this.searchAlone(at, budgets.searchConflicts) === Answer.Refuted)
      return undefined;

    const failures = this.merge(at, this.possibleLanes(at), budgets);
    if (this.wanted[at] === 0) return undefined;

    if (this.cubeCount < this.visit.width) {
      const answer = this.searchAlone(at, budgets.searchConflicts);
      if (answer !== Answer.Found) return answer;
      this.searcher.draftFound();
      this.completeDraft(this.openLane(at), at + 1, "cubes");
    } else if (failures === budgets.mergeTries && !areTestable) {
      // An untestable fault would waste its tries on every block until it came to lead one.
      this.searchAlone(at, GLANCE_CONFLICTS);
    }
    return undefined;
  }

  private possibleLanes(at: number): number {
    return this.searcher.possibleLanes(this.faults[at], ~(-1 << this.cubeCount) & ~this.tried[at]);
  }

  /** Tries to add a fault to frozen cubes, the cheapest first, and returns how often that failed. */
  private merge(at: number, among: number, { mergeTries, mergeConflicts }: MergeLimits): number {
    const { searcher, faults, wanted } = this;
    let failures = 0;

    for (let lanes = among; lanes !== 0 && wanted[at] > 0 && failures < mergeTries;) {
      const lane = searcher.cheapestLane(faults[at], lanes);
      lanes ^= lane;
      this.tried[at] |= lane;
      const isMerged = searcher.merge(faults[at], lane, mergeConflicts);
      const spent = this.takeTicks();
      // A fault can succeed only so often, so it is mostly the failures that the budget has to bound.
      this.mergeTicks += isMerged ? spent / SUCCESS_DISCOUNT : spent;
      if (isMerged) this.place(at, lane);
      else failures++;
    }
    return failures;
  }

  /** Admits faults from `first` on to the draft while the budget lasts, and freezes it. */
  private completeDraft(lane: number, first: number, routesUnder: "cubes" | "guides"): void {
    const { searcher, faults, wanted, visit } = this;
    this.takeTicks();
    const limit = this.ticks + visit.draftTicks;
    if (visit.draftTicks > 0) searcher.surveyRoutes(routesUnder);

    // Justifying costs as much as the whole draft, so faults come in batches, which grow for as long as they fit.
    for (let at = first, batch = FIRST_BATCH; at < wanted.length && this.ticks < limit;) {
      const onTrial: number[] = [];
      for (; at < wanted.length && onTrial.length < batch && this.ticks < limit; at++) {
        if (wanted[at] === 0 || searcher.possibleLanes(faults[at], DRAFT) === 0) continue;
        if (searcher.propose(faults[at], DRAFT_CONFLICTS.toPropose)) onTrial.push(at);
        this.takeTicks();
      }
      if (onTrial.length === 0) break;

      const isJustified = searcher.justifyDraft(DRAFT_CONFLICTS.toJustify);
      if (isJustified) for (const member of onTrial) this.place(member, lane);
      batch = isJustified ? 2 * batch : Math.ceil(batch / 4);
      this.takeTicks();
    }

    searcher.freezeDraft(lane);
    this.takeTicks();
  }

  private searchAlone(at: number, conflicts: number): Answer {
    const answer = this.searcher.searchAlone(this.faults[at], conflicts);
    this.takeTicks();

    this.followsUntestable = answer === Answer.Refuted;
    if (answer === Answer.Refuted) this.untestable.push(at);
    return answer;
  }

  /** The solver's test becomes the guide of a cube, which so gets just the values that three-valued logic needs. */
  private async leadBySat(at: number): Promise<void> {
    const { searcher, setting } = this;
    if (!this.visit.usesSolver) return void this.givenUp.push(at);

    this.satSearch ??= new SatSearch(setting);
    const test = await this.satSearch.decide(this.faults[at]);
    this.ticks += TICKS_BETWEEN_YIELDS;
    if (test === "untestable") return void this.untestable.push(at);
    if (test === "aborted") return void this.givenUp.push(at);

    fillPairs(setting.circuit, setting.rules, [test], { fill: "random", random: this.random });
    searcher.guideBy([test], this.cubeCount);
    searcher.surveyRoutes("guides");
    const lane = this.openLane(at);
    if (searcher.draftByGuide([this.faults[at]], lane)) searcher.freezeDraft(lane);
    else searcher.adoptGuide(lane);
    searcher.surveyRoutes("cubes");
  }

  private openLane(leader: number): number {
    const lane = 1 << this.cubeCount++;
    this.place(leader, lane);
    return lane;
  }

  private place(at: number, lane: number): void {
    this.wanted[at]--;
    this.tried[at] |= lane;
    this.placed.push(at);
  }

  private takeTicks(): number {
    const spent = this.searcher.takeTicks();
    this.ticks += spent;
    return spent;
  }
}
