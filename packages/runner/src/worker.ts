// The entry of a worker thread. A bundle must keep it as `worker.js`, beside the code of the pool.
import { workerData } from "node:worker_threads";
import { serveJobs } from "./serve.js";

serveJobs(workerData as string[]);
