import { decideJob, screenJob } from "./paths/prover-jobs.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [decideJob, screenJob];
