// The entry of a worker thread. A bundle must keep it as `worker.js`, beside the code of the pool.
import { jobModules } from "./job-modules.js";
import { serveJobs } from "./serve.js";

serveJobs(jobModules);
