import { CONFLICT_BUDGET, Frames } from "@atspeed/atpg-core";
import { seededRandom, type Sensitization } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { PathVariables } from "@atspeed/pathsets";
import type { Job } from "@atspeed/tasks";
import { PathConditions, xorFreeNets } from "../conditions.js";
import type { Setting } from "../options.js";
import { buildConeGraph, type ConeGraph, endingAt, netAt, type Step } from "./cone-graph.js";
import { ConeWalk, type Recorder } from "./cone-walk.js";
import { Noise, WitnessPool } from "./witness-pool.js";

/** All the faults that end on net `root` and, walking back from there, begin with `route`. */
export interface Branch {
  readonly root: number;
  readonly route: readonly Step[];
}

export interface ClassifyTask {
  readonly sensitization: Sensitization;
  /** Those of one root stand together. */
  readonly branches: readonly Branch[];
  /** After this much work, the task hands back what is left. */
  readonly ticks: number;
}

interface ClassifyOutcome {
  /** Per root, the testable faults as an exported ZDD, less their endpoint variable. */
  readonly testable: readonly (readonly [root: number, faults: Int32Array])[];
  readonly aborted: readonly Branch[];
  readonly left: readonly Branch[];
  readonly ticks: number;
}

/** Encoding a cone takes about this many ticks per variable. */
const SETUP_TICKS = 8;
/** A task walks for at least this many times as long as it took to set its cone up. */
const LEAST_WALK = 4;

function recorderFor(graph: ConeGraph, zdd: Zdd, variables: PathVariables): Recorder {
  const { places, steps } = graph;
  const launches = new Int32Array(places.length);
  const launch = (place: number): number =>
    zdd.node(variables.source(netAt(place), endingAt(place) === 1), 0, 1);
  return {
    launch: (state) => (launches[state] ||= launch(places[state])),
    join(siblings, edge, below) {
      const variable = steps[edge] < 0 ? -1 : variables.pin(steps[edge]);
      return variable < 0 ? zdd.union(siblings, below) : zdd.node(variable, siblings, below);
    },
  };
}

export const classifyJob: Job<Setting, ClassifyTask, ClassifyOutcome> = {
  name: "atpg-pdf/classify",
  revision: 2,
  prepare({ circuit, rules, effort }) {
    const frames = new Frames(circuit, rules);
    const { solver } = frames;
    const xorFree = xorFreeNets(circuit);
    const variables = new PathVariables(circuit);
    const noise = new Noise(seededRandom(1));
    const budget = { conflicts: CONFLICT_BUDGET[effort] };

    return async ({ sensitization, branches, ticks }) => {
      const conditions = new PathConditions(frames, sensitization);
      const zdd = new Zdd();
      const testable: [number, Int32Array][] = [];
      const [aborted, left]: Branch[][] = [[], []];
      let [next, spent] = [0, 0];
      while (next < branches.length && spent < ticks) {
        const { root } = branches[next];
        frames.clear();
        const graph = buildConeGraph(conditions, xorFree, root);
        const pool = new WitnessPool(frames, conditions.robust, noise);
        const walk = new ConeWalk(graph, solver, pool, recorderFor(graph, zdd, variables));
        const [start, setup] = [solver.ticks, SETUP_TICKS * solver.variableCount];
        const until = start + Math.max(ticks - spent, LEAST_WALK * setup);
        let found = Zdd.EMPTY;
        for (let pause = "done"; pause === "done" && branches[next]?.root === root; next++) {
          walk.start(branches[next].route);
          while ((pause = walk.advance(until)) === "hard") {
            const answer = await solver.solveHard([], budget);
            if (answer === "unknown") aborted.push({ root, route: walk.hardRoute() });
            walk.settle(answer);
          }
          if (pause === "spent") for (const route of walk.abandon()) left.push({ root, route });
          found = zdd.union(found, walk.found);
        }
        testable.push([root, zdd.export(found)]);
        spent += setup + walk.ticks + solver.ticks - start;
        if (left.length > 0) break;
      }
      return { testable, aborted, left: left.concat(branches.slice(next)), ticks: spent };
    };
  },
};
