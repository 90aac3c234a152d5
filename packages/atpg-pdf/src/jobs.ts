import { classifyJob } from "./classify/task.js";
import { coverJob } from "./cover/cover-task.js";
import { decideJob } from "./generate/decide-task.js";
import { packJob } from "./generate/pack-task.js";
import { perGateJob } from "./longest/per-gate.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [
  classifyJob,
  coverJob,
  perGateJob,
  decideJob,
  packJob,
];
