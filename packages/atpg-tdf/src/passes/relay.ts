// How blocks of tests are built side by side without doing one another's work.
//
// The faults are dealt into shares, one more than there are blocks in hand. Each block visits every share in turn, one
// task a visit, and no share has two visitors at a time. So a fault that has entered a cube is offered to no other, as
// if the blocks were built one by one. None of this follows the executor, since the tests would then do so too.
import { runInOrder, type RunOptions } from "@atspeed/tasks";
import { SPARE_PINS } from "../budgets.js";
import type { Cubes, PassSetting, Seed, Visit } from "../blocks/block.js";
import { visitJob } from "../blocks/task.js";
import { MOST_CUBES } from "../search/searcher.js";
import type { Setting } from "../setting.js";
import type { Tally } from "./tally.js";

/**
 * Each visit sweeps the whole circuit, so blocks in hand are few, and in a large circuit never narrow. A small circuit
 * is done before a second block pays.
 */
const BY_SIZE = [
  { fromPins: 1_000_000, blocks: 4, leastWidth: 6 },
  { fromPins: 250_000, blocks: 3, leastWidth: 4 },
  { fromPins: 40_000, blocks: 3, leastWidth: 1 },
  { fromPins: 0, blocks: 1, leastWidth: 1 },
];

/** A draft takes a survey of the whole circuit, which a smaller budget would not repay. */
const LEAST_DRAFT_TICKS_PER_PIN = 3;

export interface NewBlock {
  readonly width: number;
  readonly seeds: readonly Seed[];
  /** How much of the budget for drafts it gets, up to 1. */
  readonly care: number;
}

interface Plan {
  /** Nothing if no further block is wanted, at least until those in hand are done. */
  nextBlock(): NewBlock | undefined;
  /** Called after each finished block. */
  report(): void;
  readonly usesSolver: boolean;
}

interface Traveller extends NewBlock {
  cubes: Cubes;
  visits: number;
  /** The faults that its cubes hold. */
  readonly placed: Int32Array[];
}

function sizeClassOf({ circuit }: Setting): (typeof BY_SIZE)[number] {
  return BY_SIZE.find(({ fromPins }) => circuit.fanin.length >= fromPins)!;
}

/** The width of a block, for about so many tests to be in hand. */
export function widthFor(setting: Setting, testsInHand: number): number {
  const { blocks, leastWidth } = sizeClassOf(setting);
  return Math.max(leastWidth, Math.min(Math.floor(testsInHand / blocks), MOST_CUBES));
}

function draftTicksFor({ circuit, budgets }: Setting, care: number): number {
  const pins = circuit.fanin.length;
  const ticks = care * Math.min(budgets.draftTicksPerPin * (pins + SPARE_PINS), budgets.mostDraftTicks);
  return ticks >= LEAST_DRAFT_TICKS_PER_PIN * pins ? ticks : 0;
}

/** Builds blocks into the tally until the plan has no more, or until an abort. */
export async function relay(
  setting: PassSetting,
  tally: Tally,
  plan: Plan,
  options: RunOptions,
): Promise<void> {
  const { budgets, circuit } = setting;
  const window = sizeClassOf(setting).blocks;
  const shares = window > 1 ? window + 1 : 1;
  const ticksPerCube = (budgets.mergeTicksPerPin * (circuit.fanin.length + SPARE_PINS)) / shares;

  /** A slot's turn comes every `window` steps, so its block meets each share once. */
  const slots = new Array<Traveller | undefined>(window).fill(undefined);
  const running: number[] = [];
  let step = 0;

  function start(): Traveller | undefined {
    const block = plan.nextBlock();
    if (!block) return undefined;
    const placed = block.seeds.map(({ kept }) => kept);
    for (const faults of placed) tally.promise(faults);
    return { ...block, cubes: { count: 0 }, visits: 0, placed };
  }

  function nextVisit(): IteratorResult<Visit, void> {
    for (let passed = 0; passed < window && !running.includes(step % window); passed++, step++) {
      const block = (slots[step % window] ??= start());
      if (!block) continue;

      running.push(step % window);
      const visit: Visit = {
        ...tally.offer(step % shares, shares, plan.usesSolver),
        cubes: block.cubes,
        seeds: block.visits === 0 ? block.seeds : [],
        width: block.width,
        draftTicks: draftTicksFor(setting, block.care),
        mergeTicks: block.width * ticksPerCube,
        usesSolver: plan.usesSolver,
        seeksVariety: tally.hasMetRepeat,
        live: ++block.visits === shares ? tally.live() : undefined,
        stream: tally.visits++,
      };
      step++;
      return { value: visit };
    }
    return { done: true, value: undefined };
  }

  const visits = { [Symbol.iterator]: () => ({ next: nextVisit }) };
  for await (const outcome of runInOrder(visitJob, setting, visits, { ...options, window })) {
    const slot = running.shift()!;
    const block = slots[slot]!;
    tally.note(outcome, plan.usesSolver);
    block.placed.push(outcome.placed);

    if ("cubes" in outcome) {
      block.cubes = outcome.cubes;
      continue;
    }
    tally.accept(outcome.tests, block.placed);
    slots[slot] = undefined;
    plan.report();
  }
}
