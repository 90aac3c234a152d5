import { type BehaviourOptions, findInfeasiblePaths } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { inputOf } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { withSignal } from "../frame/signal.js";

export function infeasible(call: Call<BehaviourOptions, { dot?: string }>): Promise<void> {
  const { timeLimit, dot } = call.flags;
  const files = [...new Set(call.args)].map(inputOf);
  return withSignal(timeLimit, async (signal) => {
    const behaviour = await findInfeasiblePaths(files, { ...call.options, signal });
    if (dot !== undefined) writeOutput(dot, behaviour.dot());
    await present(call, behaviour);
  });
}
