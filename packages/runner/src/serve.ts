import { parentPort } from "node:worker_threads";
import type { TaskRunner } from "@atspeed/tasks";
import { findJob } from "./find-job.js";
import { claim, isClaimed, packError, type Reply, type Request } from "./protocol.js";

interface ServedJob {
  readonly name: string;
  readonly shared: unknown;
  runner?: Promise<TaskRunner<unknown, unknown>>;
}

/** Makes this worker thread run the tasks that its pool sends, one at a time. */
export function serveJobs(ownModules: readonly string[]): void {
  const port = parentPort;
  if (!port) throw new Error("this module is the entry of a worker thread");
  const reply = (message: Reply): void => port.postMessage(message);
  const open = new Map<number, ServedJob>();

  const run = async ({ job, task, ticket, input }: Request & { kind: "run" }): Promise<void> => {
    const served = open.get(job);
    if (!served || isClaimed(ticket)) return reply({ kind: "missed", task });
    served.runner ??= findJob(served.name, ownModules).then((found) => found.prepare(served.shared));
    // The claim comes after preparing, so that a thread that is ready can take the task meanwhile.
    await served.runner.catch(() => {});
    if (!claim(ticket)) return reply({ kind: "missed", task });
    try {
      reply({ kind: "done", task, output: await (await served.runner)(input) });
    } catch (error) {
      reply({ kind: "failed", task, error: packError(error) });
    }
  };

  let previous = Promise.resolve();
  port.on("message", (request: Request) => {
    previous = previous.then(async () => {
      if (request.kind === "run") await run(request);
      else if (request.kind === "open") open.set(request.job, { name: request.name, shared: request.shared });
      else open.delete(request.job);
    });
  });
  reply({ kind: "ready" });
}
