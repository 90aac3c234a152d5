import { decideJob, screenJob } from "./paths/prover-jobs.js";

export const jobs = [decideJob, screenJob];
