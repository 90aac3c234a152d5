// Plays consecutive blocks side by side, a block per lane, with exactly the result of playing them in turn.
//
// Only the first lane knows its starting values; the others start from a guess. In each further pass, every lane
// starts from the values that the one before it ended with. A lane that then starts as it did in the last pass, after
// an exact lane, was exact. Since a scan load overwrites nearly everything, two passes usually do.
import type { Block, Run } from "@atspeed/design";
import { LANES } from "./engine/kernel.js";
import { Lanes } from "./engine/lanes.js";
import type { Player, Sampling, Seen } from "./engine/player.js";
import { checkBlock, haveOneShape } from "./runs.js";

/** Blocks are taken from a program until they hold about this many levels. */
const MOST_LEVELS = 2 ** 27;
/** The objects of one event take the room of about so many. */
const EVENT_LEVELS = 1024;

interface Planned {
  readonly block: Block;
  /** Per run. */
  readonly sampling: readonly Sampling[];
}

/** Gathers blocks until they fill the lanes. Each is yielded once it is played, with what was seen in each run. */
export class BlockPlayer {
  readonly #lanes: Lanes;
  #window: Planned[] = [];
  #levels = 0;
  #hasBeenDriven = false;

  /** The player's machine has just been powered up. */
  constructor(
    private readonly player: Player,
    private readonly samplingOf: (run: Run, block: Block, runIndex: number) => Sampling,
  ) {
    this.#lanes = new Lanes(player.machine);
  }

  *add(block: Block): Generator<[Block, Seen[]], void> {
    const { machine, options } = this.player;
    const watched = options.watched?.length ?? 0;
    checkBlock(machine.flat, block);
    const sampling = block.runs.map((run, index) => this.samplingOf(run, block, index));
    this.#window.push({ block, sampling });
    block.runs.forEach(({ cycles, events }, index) => {
      for (const { pins } of events)
        this.#levels += EVENT_LEVELS + cycles * (pins.length + (sampling[index] === "events" ? watched : 0));
    });

    // The first drives end the power-up in all lanes, so blocks go alone until then.
    if (this.#hasBeenDriven && this.#window.length < LANES && this.#levels < MOST_LEVELS) return;
    this.#hasBeenDriven ||= block.runs.some(
      ({ cycles, events }) => cycles > 0 && events.some(({ kind }) => kind === "drive"),
    );
    yield* this.flush();
  }

  *flush(): Generator<[Block, Seen[]], void> {
    const window = this.#window;
    [this.#window, this.#levels] = [[], 0];
    if (window.length > 0) yield* playWindow(this.player, this.#lanes, window);
  }
}

/** All lanes hold the values before the first block, and afterwards those after the last. */
function* playWindow(player: Player, lanes: Lanes, window: readonly Planned[]): Generator<[Block, Seen[]]> {
  // Once guessing has cost as many cycles as playing the blocks in turn would, they are played in turn.
  let budget = window.flatMap(({ block }) => block.runs).reduce((sum, { cycles }) => sum + cycles, 0);
  lanes.noteStarts();

  for (let exact = 0; exact < window.length;) {
    const end = budget > 0 ? window.length : exact + 1;
    const { seen, cycles } = playPass(player, lanes, window, exact, end);
    budget -= cycles;

    const first = exact++;
    if (exact < window.length) {
      // The last lane's values are lost when they are passed on, and it may turn out to be exact.
      lanes.setAside();
      lanes.passOn();
      const startsAsBefore = lanes.noteStarts();
      while (exact < end && startsAsBefore[exact]) exact++;
      if (exact === window.length) lanes.takeBack();
    }
    for (let lane = first; lane < exact; lane++) yield [window[lane].block, seen[lane]];
  }
  lanes.spread(window.length - 1);
}

/** Plays the blocks from `first` up to `end`. Short runs go first, so that the lanes meet at their long ones. */
function playPass(
  player: Player,
  lanes: Lanes,
  window: readonly Planned[],
  first: number,
  end: number,
): { seen: Seen[][]; cycles: number } {
  const seen = window.map((): Seen[] => []);
  const nextRun = (lane: number): Run => window[lane].block.runs[seen[lane].length];
  const nextSampling = (lane: number): Sampling => window[lane].sampling[seen[lane].length];
  let unfinished = Array.from({ length: end - first }, (_, index) => first + index);
  let cycles = 0;

  while ((unfinished = unfinished.filter(nextRun)).length > 0) {
    const leader = unfinished.reduce((best, lane) =>
      nextRun(lane).cycles < nextRun(best).cycles ? lane : best,
    );
    const [run, sampling] = [nextRun(leader), nextSampling(leader)];
    const alike = unfinished.filter(
      (lane) => nextSampling(lane) === sampling && haveOneShape(run, nextRun(lane)),
    );

    lanes.runOnly(alike);
    player.play(alike, alike.map(nextRun), sampling).forEach((each, index) => seen[alike[index]].push(each));
    cycles += run.cycles;
  }
  lanes.runAll();
  return { seen, cycles };
}
