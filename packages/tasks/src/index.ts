export type { Executor, Job, OpenJob, Progress, RunOptions, TaskRunner } from "./executor.js";
export { inProcess, yieldToHost } from "./in-process.js";
export { runInOrder } from "./ordered.js";
export { pacer, type Pacer } from "./pacer.js";
export { inSlices } from "./slices.js";
