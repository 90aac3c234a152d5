import { searchJob } from "./circuit/search-job.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [searchJob];
