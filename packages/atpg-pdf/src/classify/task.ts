import { Frames } from "@atspeed/atpg-core";
import type { Sensitization } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { PathVariables } from "@atspeed/pathsets";
import type { Job } from "@atspeed/tasks";
import { budgetsOf } from "../budgets.js";
import { PathConditions, xorFreeNets } from "../conditions.js";
import type { Setting } from "../options.js";
import type { Step } from "./cone-graph.js";
import { decideCone } from "./cone.js";

/** All the faults that end on net `root` and, walking back from there, begin with `route`. */
export interface Branch {
  readonly root: number;
  readonly route: readonly Step[];
}

export interface ClassifyTask {
  readonly sensitization: Sensitization;
  /** Those of one root stand together, in the order of the walk. */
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

export const classifyJob: Job<Setting, ClassifyTask, ClassifyOutcome> = {
  name: "atpg-pdf/classify",
  revision: 2,
  prepare(setting) {
    const { circuit, rules } = setting;
    const frames = new Frames(circuit, rules);
    const shared = {
      xorFree: xorFreeNets(circuit),
      variables: new PathVariables(circuit),
      budgets: budgetsOf(setting),
    };
    const conditionsFor = {
      robust: new PathConditions(frames, "robust"),
      "non-robust": new PathConditions(frames, "non-robust"),
    };

    return async ({ sensitization, branches, ticks }) => {
      const tools = { ...shared, conditions: conditionsFor[sensitization], zdd: new Zdd() };
      const testable: [number, Int32Array][] = [];
      const [aborted, left]: Branch[][] = [[], []];
      let [next, spent] = [0, 0];

      while (next < branches.length && spent < ticks && left.length === 0) {
        const { root } = branches[next];
        const starts = [];
        while (branches[next]?.root === root) starts.push(branches[next++].route);

        const cone = await decideCone(tools, root, starts, ticks - spent);
        testable.push([root, tools.zdd.export(cone.testable)]);
        for (const route of cone.aborted) aborted.push({ root, route });
        for (const route of cone.left) left.push({ root, route });
        spent += cone.ticks;
      }
      return { testable, aborted, left: left.concat(branches.slice(next)), ticks: spent };
    };
  },
};
