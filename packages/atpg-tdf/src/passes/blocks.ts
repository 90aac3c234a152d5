// How blocks of tests are built side by side without doing one another's work.
//
// The faults are dealt into shares, and each block in hand has some of them to itself. It spends its effort on those,
// and goes on to the others only if it has some left. The blocks in hand follow from the faults that are left, and never
// from the executor, since the tests would then do so too.
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { type Block, type PassSetting, type Seed, SHARES } from "../blocks/block.js";
import { blockJob } from "../blocks/task.js";
import { MOST_CUBES } from "../search/searcher.js";
import type { Setting } from "../setting.js";
import type { Tally } from "./tally.js";

/**
 * A small circuit is done before a second block pays. Three blocks keep two threads busy. Each block sweeps the whole
 * circuit, so in a large one it is never narrow.
 */
const BY_SIZE = [
  { fromPins: 1_000_000, leastBlocks: 3, leastWidth: 16 },
  { fromPins: 250_000, leastBlocks: 3, leastWidth: 6 },
  { fromPins: 40_000, leastBlocks: 3, leastWidth: 1 },
  { fromPins: 0, leastBlocks: 1, leastWidth: 1 },
];

/** However few the hard faults are, each keeps a thread busy. */
const SOLVER_BLOCKS = 8;

interface Plan {
  /** About how many tests should be in the making. */
  inHand(): number;
  /** If tests are built from earlier ones: up to so many of those, and none at the end. */
  nextSeeds?(width: number): Seed[];
  /** Called after each finished block. */
  report(): void;
}

/** How many blocks hold about so many tests, and the width of each. */
function layoutFor({ circuit }: Setting, tests: number): { blocks: number; width: number } {
  const { leastBlocks, leastWidth } = BY_SIZE.find(({ fromPins }) => circuit.fanin.length >= fromPins)!;
  const blocks = Math.max(leastBlocks, Math.min(Math.floor(tests / MOST_CUBES), SHARES));
  return { blocks, width: Math.max(leastWidth, Math.min(Math.floor(tests / blocks), MOST_CUBES)) };
}

/** Builds blocks into the tally until the plan has no more, or until an abort. */
export async function buildBlocks(
  setting: PassSetting,
  tally: Tally,
  plan: Plan,
  options: RunOptions,
): Promise<void> {
  const running: Block[] = [];
  let nextShare = 0;

  /** Up to so many of the shares that have offers and that no block has, in turn. */
  function lend(count: number): number {
    const lent = running.reduce((all, { shares }) => all | shares, 0);
    let shares = 0;
    for (let seen = 0, taken = 0; seen < SHARES && taken < count; seen++) {
      if (tally.hasOffers(nextShare) && ((lent >>> nextShare) & 1) === 0) {
        shares |= 1 << nextShare;
        taken++;
      }
      nextShare = (nextShare + 1) % SHARES;
    }
    return shares;
  }

  function nextBlock(): IteratorResult<Block, void> {
    const { blocks, width } = layoutFor(setting, plan.inHand());
    const seeds = plan.nextSeeds?.(width);
    for (const { kept } of seeds ?? []) tally.promise(kept);
    const shares = lend(tally.usesSolver ? 1 : Math.floor(SHARES / blocks));
    if ((seeds?.length ?? shares) === 0) return { done: true, value: undefined };

    const block: Block = {
      seeds: seeds ?? [],
      width: seeds?.length ?? width,
      standings: tally.standings.slice(),
      shares,
      usesSolver: tally.usesSolver,
      seeksVariety: tally.hasMetRepeat,
      leaderTicks: setting.leaderTicks ?? tally.leaderTicks,
      stream: tally.blocks++,
    };
    running.push(block);
    return { value: block };
  }

  const blocks = { [Symbol.iterator]: () => ({ next: nextBlock }) };
  const window = (): number =>
    Math.max(layoutFor(setting, plan.inHand()).blocks, tally.usesSolver ? SOLVER_BLOCKS : 1);
  for await (const outcome of runInOrder(blockJob, setting, blocks, { ...options, window })) {
    tally.note(outcome);
    tally.accept(outcome, outcome.placed);
    for (const { kept } of running.shift()!.seeds) tally.promise(kept, -1);
    plan.report();
  }
}
