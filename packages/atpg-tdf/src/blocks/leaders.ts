// Each cube of a block starts as the tests of a few faults, its leaders, or as what an earlier test does for some.
// The search for a leader is exact, so it is also what proves a fault untestable.
import { fillPairs } from "@atspeed/atpg-core";
import { SatSearch } from "../search/sat-search.js";
import { Answer } from "../search/searcher.js";
import type { Worksheet } from "./worksheet.js";

export function plantSeeds(sheet: Worksheet): void {
  const { block, setting } = sheet;
  const tests = block.seeds.map(({ pair, kept }) => ({ pair, kept: kept.map((at) => setting.faults[at]) }));
  sheet.searcher.plant(tests, 0);
  sheet.cubeCount = tests.length;
}

/** The most leaders per cube, and the share of the further ones that may fit no cube before the search for more ends. */
const LEADERS = { most: 6, putAside: 0.2 };

/**
 * Finds tests for single faults, and puts each into the first cube that it agrees with, or else into an empty lane.
 * So parts of the circuit that share few inputs each get a leader in every cube.
 */
export async function findLeaders(sheet: Worksheet): Promise<void> {
  const { searcher, block, setting, leaders } = sheet;
  const solver = block.usesSolver ? new SatSearch(setting) : undefined;
  let putAside = 0;

  for (const fault of candidates(sheet)) {
    const answer = sheet.searchAlone(fault, setting.budgets.searchConflicts);
    const spent = sheet.takeTicks();
    if (sheet.isPauseDue) await sheet.pause();

    const hasEmptyLane = sheet.cubeCount < block.width;
    if (answer === Answer.GaveUp) {
      if (!solver) sheet.settle(fault, "givenUp");
      else if (hasEmptyLane) await leadBySolver(sheet, solver, fault);
      else return;
    }

    if (answer === Answer.Found) {
      leaders.ticks += spent;
      const isCrowded = ++leaders.count > LEADERS.most * block.width;
      const fitting = isCrowded ? 0 : searcher.lanesThatFit(sheet.lanes & ~sheet.tried[fault]);
      const lane = fitting & -fitting || (hasEmptyLane ? 1 << sheet.cubeCount++ : 0);
      if (lane !== 0) {
        searcher.addFound(lane);
        sheet.place(fault, lane);
      } else if (isCrowded || ++putAside > LEADERS.putAside * (leaders.count - block.width)) return;
    }
  }
}

/** From all over the block's own faults, since neighbours will be cheap to add later. */
function* candidates(sheet: Worksheet): Generator<number, void> {
  const { offers, ownCount, block } = sheet;
  const stride = Math.max(1, Math.floor(ownCount / (LEADERS.most * block.width)));

  for (let offset = 0; offset < stride; offset++) {
    for (let first = offset; first < ownCount; first += stride) {
      // Untestable faults come in clusters, and a proof is cheapest straight after its neighbour's.
      for (let next = first; next < ownCount && sheet.isWanted(offers[next]); next++) {
        yield offers[next];
        if (!sheet.wasLastRefuted) break;
      }
    }
  }
}

/** The solver's test is planted as a seed, and so keeps just the values that three-valued logic needs. */
async function leadBySolver(sheet: Worksheet, solver: SatSearch, fault: number): Promise<void> {
  const { setting, random } = sheet;
  const test = await solver.decide(setting.faults[fault]);
  await sheet.pause();
  if (test === "untestable") return sheet.settle(fault, "untestable");
  if (test === "aborted") return sheet.settle(fault, "givenUp");

  fillPairs(setting.circuit, setting.rules, [test], { fill: "random", random });
  sheet.searcher.plant([{ pair: test, kept: [setting.faults[fault]] }], sheet.cubeCount);
  sheet.place(fault, 1 << sheet.cubeCount++);
}
