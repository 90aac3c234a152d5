import { blockJob } from "./blocks/task.js";
import { censusJob } from "./passes/census.js";
import { verifyJob } from "./verify/verify.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [blockJob, censusJob, verifyJob];
