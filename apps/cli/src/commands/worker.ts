import { Option } from "commander";
import { defineCommand } from "../frame/command.js";
import { jobsOption } from "../frame/options.js";
import type { WorkerFlags } from "../scale/worker.js";

export const workerCommand = defineCommand({
  name: "worker",
  summary: "run the tasks of other machines' commands, until stopped",
  arguments: {},
  options: [
    new Option("--redis <url>", "the server that those commands were given").makeOptionMandatory(),
    jobsOption(),
  ],
  examples: ["worker --redis redis://queue.example:6379"],
}).action(async (flags: WorkerFlags) => {
  const { worker } = await import("../scale/worker.js");
  await worker(flags);
});
