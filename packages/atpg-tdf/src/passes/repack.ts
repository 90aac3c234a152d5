// Static compaction: the finished tests are built again, one after another. Each is cut back to the values that it
// needs for the faults which no later test detects, and the room goes to faults that hold later tests in place. A test
// whose faults have all moved by its turn is dropped. So the set never grows, and each pass starts from new fills.
import { IntList, type Pair } from "@atspeed/circuit";
import type { RunOptions } from "@atspeed/tasks";
import type { PassSetting, Seed } from "../blocks/block.js";
import { cover } from "./cover.js";
import { buildBlocks } from "./blocks.js";
import { Tally } from "./tally.js";

/** Faults that this many tests detect, or more, are not offered: most come by luck. */
const COMMON = 5;

/** A test, and the indices of some faults that it detects. Together they have all, and all the rare ones. */
interface Counted {
  readonly pair: Pair;
  readonly detected: Int32Array;
}

export async function repack(
  setting: Omit<PassSetting, "faults">,
  faults: Int32Array,
  tests: readonly Counted[],
  pass: number,
  options: RunOptions,
): Promise<Tally> {
  const { order, firstCommon, seeds } = plan(tests, faults.length);
  const passSetting = {
    ...setting,
    seed: setting.seed + pass,
    areTestable: true,
    faults: order.map((at) => faults[at]),
  };
  const tally = new Tally(new Int32Array(order.length).fill(1));

  const inHand = (): number => (seeds.length * setting.budgets.percentRepacked) / 100;
  let turn = 0;

  function nextSeeds(width: number): Seed[] {
    const chosen: Seed[] = [];
    while (chosen.length < width && turn < seeds.length) {
      const { pair, kept } = seeds[turn++];
      const left = kept.filter((at) => tally.isOnOffer(at));
      if (left.length > 0) chosen.push({ pair, kept: left });
    }
    return chosen;
  }

  const phase = `packing tests, pass ${pass}`;
  const report = (): void => options.onProgress?.({ phase, fraction: turn / seeds.length });
  await buildBlocks({ ...passSetting, firstCommon }, tally, { inHand, nextSeeds, report }, options);

  // A search that follows its seed can still run out of room.
  if (tally.left > 0 && !options.signal?.aborted) await cover(passSetting, tally, phase, options);
  return tally;
}

/**
 * The order in which the faults are offered, as indices, and the tests in their turns, whose faults go by places in
 * that order. The last tests go first, since they have the most room. The faults that fewest tests detect are offered
 * first, and among them those of the tests that are nearest to being spare.
 */
function plan(
  tests: readonly Counted[],
  faultCount: number,
): { order: Int32Array; firstCommon: number; seeds: Seed[] } {
  const inTurn = tests.toReversed();
  const times = new Int32Array(faultCount);
  const lastTurn = new Int32Array(faultCount);
  inTurn.forEach(({ detected }, turn) => {
    for (const fault of detected) {
      times[fault]++;
      lastTurn[fault] = turn;
    }
  });

  const kept = inTurn.map(({ detected }, turn) => detected.filter((fault) => lastTurn[fault] === turn));
  const essentials = kept.map((list) => list.filter((fault) => times[fault] === 1).length);
  const weakestFirst = [...inTurn.keys()].sort((a, b) => essentials[a] - essentials[b]);

  const order = new IntList();
  const placeOf = new Int32Array(faultCount);
  let firstCommon = 0;
  for (let rarity = 1; rarity <= COMMON; rarity++) {
    firstCommon = order.length;
    for (const turn of weakestFirst) {
      for (const fault of kept[turn]) {
        if (Math.min(times[fault], COMMON) !== rarity) continue;
        placeOf[fault] = order.length;
        order.push(fault);
      }
    }
  }

  const seeds = inTurn.map(({ pair }, turn) => ({
    pair,
    kept: kept[turn].map((fault) => placeOf[fault]).sort(),
  }));
  return { order: order.items.slice(0, order.length), firstCommon, seeds };
}
