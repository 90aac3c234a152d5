// Dynamic compaction, for a block of cubes at once. Each fault in turn goes to the cubes that it seems to change least.
//
// While the cubes are pliable, a fault may change inputs that others have set, as long as their conditions are met in
// another way. That is dear, but it keeps a set small where many faults compete for a few outputs, so it goes on for as
// long as such repairs succeed. The cubes are then frozen, and take on whatever fits in the inputs that they leave free.
import { SPARE_PINS } from "../budgets.js";
import { Merged, Route } from "../search/searcher.js";
import type { Worksheet } from "./worksheet.js";

/** Where tests are hard to find, merging is worth more: its budgets are at least so many times the cost of a leader. */
const IN_LEADERS = { credit: 0.5, perRepair: 1, most: 2 };
const FROZEN = { tries: 2, conflicts: 2 };
/** Of the budget for frozen cubes, the share for faults that a cube has opened a route for, which come cheaply. */
const OPEN_SHARE = 0.7;
/** A fault can succeed only so often, so it is mostly the failures that this budget has to bound. */
const SUCCESS_DISCOUNT = 3;
/** The routes are surveyed again once failures have taken so many ticks a pin. */
const WASTE_PER_SURVEY = 3;
/**
 * For a look at whether a fault has a test at all: its conflicts, the share of the failures' ticks that such looks may
 * take in vain, and what each proof adds to that.
 */
const CHECK = { conflicts: 1, afterUntestable: 50, share: 0.15, ticksEarned: 30_000 };

export class Growth {
  private readonly pins: number;
  /** What budgets per cube and per pin are multiplied by. */
  private readonly size: number;
  private isFrozen = false;
  /** The ticks of failed tries: all, and up to the last survey. */
  private wasted = 0;
  private wastedAtSurvey = 0;
  private hasGrownSinceSurvey = false;
  private checkedInVain = 0;

  constructor(private readonly sheet: Worksheet) {
    this.pins = sheet.setting.circuit.fanin.length;
    this.size = sheet.cubeCount * (this.pins + SPARE_PINS);
  }

  async run(): Promise<void> {
    const { budgets } = this.sheet.setting;
    if (budgets.mostMergeTicks > 0) await this.mergeIntoPliable();

    this.isFrozen = true;
    await this.addToFrozen(Route.Open, OPEN_SHARE * budgets.extendTicks * this.size);
    await this.addToFrozen(Route.Possible, (1 - OPEN_SHARE) * budgets.extendTicks * this.size);
  }

  private async mergeIntoPliable(): Promise<void> {
    const { sheet } = this;
    const { searcher, offers } = sheet;
    const { budgets } = sheet.setting;
    searcher.settleCubes();
    this.survey();

    const { leaderTicks } = sheet.block;
    const credit = Math.max(budgets.mergeCredit, IN_LEADERS.credit * leaderTicks) * sheet.cubeCount;
    const reward = Math.max(budgets.ticksPerRepair, IN_LEADERS.perRepair * leaderTicks);
    const end =
      sheet.ticks +
      Math.max(budgets.mostMergeTicks * this.size, IN_LEADERS.most * leaderTicks * sheet.cubeCount);

    let limit = sheet.ticks + credit;
    for (let at = 0; at < offers.length && sheet.ticks < Math.min(limit, end); at++) {
      if (!sheet.isWanted(offers[at])) continue;
      const merged = this.add(offers[at], Route.Possible, budgets.mergeTries);
      if (merged === Merged.ByRepair) limit = Math.min(limit + reward, sheet.ticks + credit);
      if (sheet.isPauseDue) await sheet.pause();
    }
    searcher.trimCubes(sheet.lanes);
  }

  private async addToFrozen(route: Route, ticks: number): Promise<void> {
    const { sheet } = this;
    const { offers } = sheet;
    this.survey();

    const [start, wastedAtStart] = [sheet.ticks, this.wasted];
    for (let at = 0; at < offers.length; at++) {
      if (!sheet.isWanted(offers[at])) continue;
      this.add(offers[at], route, FROZEN.tries);

      const wasted = this.wasted - wastedAtStart;
      if (wasted + (sheet.ticks - start - wasted) / SUCCESS_DISCOUNT > ticks) return;
      if (sheet.isPauseDue) await sheet.pause();
    }
  }

  /** Tries a fault on offer in the lanes that promise it this kind of route, until so many tries have failed. */
  private add(place: number, route: Route, tries: number): Merged {
    const { sheet } = this;
    const { searcher, setting } = sheet;
    if (this.hasGrownSinceSurvey && this.wasted - this.wastedAtSurvey > WASTE_PER_SURVEY * this.pins)
      this.survey();

    const fault = setting.faults[place];
    let lanes = searcher.promisingLanes(fault, sheet.lanes & ~sheet.tried[place], route);
    let [outcome, failures]: [Merged, number] = [Merged.No, 0];

    while (lanes !== 0 && sheet.isWanted(place) && failures < tries) {
      const lane = searcher.cheapestLane(fault, lanes);
      lanes ^= lane;
      sheet.tried[place] |= lane;

      const merged = this.isFrozen
        ? searcher.extend(fault, lane, FROZEN.conflicts)
        : searcher.merge(fault, lane, setting.budgets.mergeConflicts, setting.budgets.mergeRepairs);
      const spent = sheet.takeTicks();
      if (merged === Merged.No) {
        this.wasted += spent;
        failures++;
      } else {
        sheet.place(place, lane);
        this.hasGrownSinceSurvey = true;
        outcome = merged;
      }
    }

    if (failures === tries && outcome === Merged.No) this.check(place);
    return outcome;
  }

  /** An untestable fault would waste its tries on every block until it came to lead a cube. */
  private check(place: number): void {
    const { sheet } = this;
    if (sheet.setting.areTestable || !sheet.isOwn(place) || sheet.wasChecked(place)) return;
    if (this.checkedInVain > CHECK.share * this.wasted) return;

    sheet.searchAlone(place, sheet.wasLastRefuted ? CHECK.afterUntestable : CHECK.conflicts);
    const spent = sheet.takeTicks();
    if (sheet.wasLastRefuted) {
      this.checkedInVain -= CHECK.ticksEarned;
    } else {
      this.checkedInVain += spent;
      sheet.noteChecked(place);
    }
  }

  private survey(): void {
    const { sheet } = this;
    if (this.isFrozen) sheet.searcher.freezeCubes(sheet.lanes);
    sheet.searcher.surveyRoutes();
    sheet.takeTicks();
    this.wastedAtSurvey = this.wasted;
    this.hasGrownSinceSurvey = false;
  }
}
