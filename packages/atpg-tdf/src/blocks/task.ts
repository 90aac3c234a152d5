import { seededRandom } from "@atspeed/circuit";
import type { Job } from "@atspeed/tasks";
import { Searcher } from "../search/searcher.js";
import type { Block, BlockOutcome, PassSetting } from "./block.js";
import { Filler } from "./filler.js";
import { Growth } from "./growth.js";
import { findLeaders, plantSeeds } from "./leaders.js";
import { Worksheet } from "./worksheet.js";

/** How much chance counts in the choice between two ways to justify a value. */
const NOISE = { usual: 0.5, forVariety: 100 };

/** Starts a block's cubes, grows them, fills them, and simulates the tests against the faults that are left. */
export const blockJob: Job<PassSetting, Block, BlockOutcome> = {
  name: "atpg-tdf/block",
  revision: 2,
  prepare(setting, closed) {
    const searcher = new Searcher(setting);
    const filler = new Filler(setting);

    return async (block) => {
      const random = seededRandom(setting.seed, block.stream);
      const sheet = new Worksheet(setting, searcher, block, random, closed);
      searcher.startBlock(random.bits(), block.seeksVariety ? NOISE.forVariety : NOISE.usual);

      if (block.seeds.length > 0) plantSeeds(sheet);
      else await findLeaders(sheet);
      if (sheet.cubeCount > 0) await new Growth(sheet).run();

      const tests = filler.finish(searcher.cubes(), sheet.cubeCount, sheet.live, block.seeksVariety, random);
      return { ...sheet.findings, ...tests };
    };
  },
};
