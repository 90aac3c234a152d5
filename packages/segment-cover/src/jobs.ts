import { searchJob } from "./circuit/search-job.js";
import { sweepJob } from "./circuit/sweep-job.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [searchJob, sweepJob];
