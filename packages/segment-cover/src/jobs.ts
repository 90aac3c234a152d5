import { searchJob } from "./circuit/search-job.js";

export const jobs = [searchJob];
