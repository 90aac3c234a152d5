import { visitJob } from "./blocks/task.js";
import { censusJob } from "./passes/census.js";
import { longestJob } from "./timing/longest-task.js";
import { verifyJob } from "./verify/verify.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [visitJob, censusJob, longestJob, verifyJob];
