import { seededRandom } from "@atspeed/circuit";
import type { Job } from "@atspeed/tasks";
import { Searcher } from "../search/searcher.js";
import type { PassSetting, Visit, VisitOutcome } from "./block.js";
import { Filler } from "./filler.js";
import { Growth } from "./growth.js";

/** Adds a share of the faults to a block's cubes. The last visit also fills the cubes and simulates them. */
export const visitJob: Job<PassSetting, Visit, VisitOutcome> = {
  name: "atpg-tdf/visit",
  revision: 2,
  prepare(setting, closed) {
    const searcher = new Searcher(setting);
    const filler = new Filler(setting);

    return async (visit) => {
      const random = seededRandom(setting.seed, visit.stream);
      const growth = new Growth(setting, searcher, visit, random);
      const findings = await growth.run(closed);

      const count = growth.cubeCount;
      if (!visit.live)
        return { ...findings, cubes: count > 0 ? { count, values: searcher.saveCubes() } : { count } };
      const cubes = Array.from({ length: count }, (_, at) => searcher.cubeOf(1 << at));
      return { ...findings, tests: filler.finish(cubes, visit.live, visit.seeksVariety, random) };
    };
  },
};
