// Dynamic compaction, for a block of cubes at once. Each fault in turn goes into the cube where it seems cheapest. One
// that fits nowhere leads a cube of its own while the block has room, and else waits for a later block. The search for
// a leader is exact, so it is also what proves a fault untestable.
import { fillPairs } from "@atspeed/atpg-core";
import type { Pair, Random } from "@atspeed/circuit";
import { yieldToHost } from "@atspeed/tasks";
import { SatSearch } from "../search/sat-search.js";
import { Answer, type Searcher } from "../search/searcher.js";
import type { Block, BlockTask, PassSetting } from "./block.js";

/** How much chance counts in the choice between two ways to justify a value. */
const NOISE = { usual: 0.5, forVariety: 100 };
/** Routes are surveyed again after this many ticks per pin, which keeps the surveys to a small share of the work. */
const SURVEY_TICKS_PER_PIN = 3;
const TICKS_BETWEEN_YIELDS = 1e6;
/** Neighbours in the list lie together in the circuit, so a share has runs of this many. */
const RUN = 32;

interface Grown extends Omit<Block, "patterns" | "hits"> {
  readonly cubes: Pair[];
}

/** The cubes of one task, as they grow. */
export class Growth {
  private readonly wanted: Uint8Array;
  private readonly untestable: number[] = [];
  private readonly aborted: number[] = [];
  private readonly leaders: number[] = [];
  private cubeCount = 0;
  private mergeTicks = 0;
  private otherTicks = 0;
  private surveyedAt = 0;
  /** Untestable faults come in clusters, and a proof is cheapest straight after its neighbour's. */
  private followsUntestable = false;
  private satSearch: SatSearch | undefined;

  constructor(
    private readonly setting: PassSetting,
    private readonly searcher: Searcher,
    private readonly task: BlockTask,
    private readonly random: Random,
  ) {
    this.wanted = task.wanted.slice();
  }

  async run(closed?: AbortSignal): Promise<Grown> {
    const { searcher, task, wanted } = this;
    const { budgets, circuit } = this.setting;
    const budget = task.width * (budgets.mergeTicks + budgets.mergeTicksPerPin * circuit.fanin.length);

    searcher.startBlock(this.random.bits(), task.seeksVariety ? NOISE.forVariety : NOISE.usual);
    if (task.seeds.length > 0) this.plantSeeds();
    searcher.surveyRoutes("cubes");
    this.otherTicks += searcher.takeTicks();

    let yieldedAt = 0;
    for (const isOwn of task.shares > 1 ? [true, false] : [true]) {
      for (let at = 0; at < wanted.length && this.mergeTicks <= budget; at++) {
        if (wanted[at] === 0 || (Math.floor(at / RUN) % task.shares === task.share) !== isOwn) continue;
        if (isOwn && this.followsUntestable && this.searchAlone(at) === Answer.Refuted) continue;

        this.merge(at);
        const mayLead = isOwn && wanted[at] > 0 && this.cubeCount < task.width;
        if (mayLead && this.lead(at) === Answer.GaveUp) await this.leadBySat(at);

        if (this.ticks - yieldedAt < TICKS_BETWEEN_YIELDS) continue;
        yieldedAt = this.ticks;
        await yieldToHost();
        closed?.throwIfAborted();
      }
    }

    return {
      cubes: Array.from({ length: this.cubeCount }, (_, at) => searcher.cubeOf(1 << at)),
      untestable: Int32Array.from(this.untestable),
      aborted: Int32Array.from(this.aborted),
      leaders: Int32Array.from(this.leaders),
      ticks: this.ticks,
    };
  }

  private get ticks(): number {
    return this.mergeTicks + this.otherTicks;
  }

  /** Starts each cube with those values of its seed that the faults which it keeps need. */
  private plantSeeds(): void {
    const { searcher, task, wanted } = this;
    searcher.guideBy(task.seeds.map(({ pair }) => pair));
    searcher.surveyRoutes("guides");

    for (const { kept } of task.seeds) {
      const lane = 1 << this.cubeCount++;
      for (const at of kept) if (searcher.follow(this.setting.faults[at], lane)) wanted[at]--;
      this.otherTicks += searcher.takeTicks();
    }
  }

  /** Tries to add a fault to the cubes that are open. */
  private merge(at: number): void {
    const { searcher, wanted } = this;
    const { faults, budgets, circuit } = this.setting;

    let lanes = searcher.possibleLanes(faults[at], ~(-1 << this.cubeCount));
    for (let failures = 0; lanes !== 0 && wanted[at] > 0 && failures < budgets.mergeTries;) {
      const lane = searcher.cheapestLane(faults[at], lanes);
      lanes ^= lane;
      if (searcher.merge(faults[at], lane, budgets.mergeConflicts)) wanted[at]--;
      else failures++;
    }

    if (this.mergeTicks - this.surveyedAt > SURVEY_TICKS_PER_PIN * circuit.fanin.length) {
      searcher.surveyRoutes("cubes");
      this.surveyedAt = this.mergeTicks;
    }
    this.mergeTicks += searcher.takeTicks();
  }

  private searchAlone(at: number): Answer {
    const { faults, budgets } = this.setting;
    const answer = this.searcher.searchAlone(faults[at], budgets.searchConflicts);
    this.otherTicks += this.searcher.takeTicks();

    this.followsUntestable = answer === Answer.Refuted;
    if (answer === Answer.Refuted) this.untestable.push(at);
    return answer;
  }

  private lead(at: number): Answer {
    const answer = this.searchAlone(at);
    if (answer === Answer.Found) this.searcher.keepIn(this.openLane(at));
    return answer;
  }

  /** The solver's test becomes the guide of a cube, which so gets just the values that three-valued logic needs. */
  private async leadBySat(at: number): Promise<void> {
    const { searcher, setting } = this;
    this.satSearch ??= new SatSearch(setting);
    const test = await this.satSearch.decide(setting.faults[at]);
    this.otherTicks += TICKS_BETWEEN_YIELDS;
    if (test === "untestable" || test === "aborted") return void this[test].push(at);

    fillPairs(setting.circuit, setting.rules, [test], { fill: "random", random: this.random });
    searcher.guideBy([test], this.cubeCount);
    searcher.surveyRoutes("guides");
    const lane = this.openLane(at);
    if (!searcher.follow(setting.faults[at], lane)) searcher.adoptGuide(lane);
    searcher.surveyRoutes("cubes");
    this.otherTicks += searcher.takeTicks();
  }

  private openLane(leader: number): number {
    this.wanted[leader]--;
    this.leaders.push(leader);
    return 1 << this.cubeCount++;
  }
}
