import { decideJob } from "./classify/task.js";
import { compactJob } from "./compact/task.js";
import { longestJob } from "./timing/longest-task.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [decideJob, compactJob, longestJob];
