import { seededRandom } from "@atspeed/circuit";
import type { Job } from "@atspeed/tasks";
import { Searcher } from "../search/searcher.js";
import type { Block, BlockTask, PassSetting } from "./block.js";
import { Filler } from "./filler.js";
import { Growth } from "./growth.js";

/** Builds a block of up to 31 tests: grows their cubes, fills them, and simulates them against every fault left. */
export const blockJob: Job<PassSetting, BlockTask, Block> = {
  name: "atpg-tdf/block",
  revision: 2,
  prepare(setting, closed) {
    const searcher = new Searcher(setting);
    const filler = new Filler(setting);

    return async (task) => {
      const random = seededRandom(setting.seed, task.stream);
      const { cubes, ...found } = await new Growth(setting, searcher, task, random).run(closed);
      return { ...found, ...filler.finish(cubes, task, random) };
    };
  },
};
