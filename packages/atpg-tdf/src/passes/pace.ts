// How many tests are built at once. They know nothing of what the others detect, so some repeat the others' work. That
// waste stays a small share if the tests in hand are a small share of those already made. None of this follows the
// executor, since the tests would then do so too.
import { MOST_CUBES } from "../search/searcher.js";
import type { Setting } from "../setting.js";

/** A small circuit is done before a second task would pay. A middling one gets enough to keep two threads busy. */
const MIDDLING = { pins: 40_000, tasks: 4 };
const PINS_PER_TASK = 40_000;
const MOST_TASKS = 32;

export interface Pace {
  /** Blocks that are built at the same time, and cubes in each. */
  readonly tasks: number;
  readonly width: number;
}

export function paceOf({ circuit, budgets }: Setting, testCount: number): Pace {
  const pins = circuit.fanin.length;
  const forSize = pins < MIDDLING.pins ? 1 : between(MIDDLING.tasks, pins / PINS_PER_TASK, MOST_TASKS);
  const inHand = forSize / 2 + (budgets.percentInHand * testCount) / 100;

  const tasks = between(1, inHand, forSize);
  return { tasks, width: between(1, inHand / tasks, MOST_CUBES) };
}

function between(least: number, value: number, most: number): number {
  return Math.max(least, Math.min(Math.floor(value), most));
}
