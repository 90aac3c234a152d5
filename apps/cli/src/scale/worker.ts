import { serveCluster } from "@atspeed/runner/cluster";
import { type OutputFlags, printResult } from "../frame/print.js";
import { withRun } from "../frame/run.js";
import { note } from "../frame/terminal.js";
import { redisUrl } from "./executor.js";

export interface WorkerFlags extends OutputFlags {
  readonly redis: string;
  readonly jobs?: number;
}

export async function worker(flags: WorkerFlags): Promise<void> {
  await withRun({ jobs: flags.jobs }, ({ executor, signal }) =>
    serveCluster(redisUrl(flags.redis), { executor, signal: signal!, onNotice: note }),
  );
  printResult(flags, { json: {} });
}
