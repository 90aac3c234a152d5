import { commandFlag } from "../flags/flag.js";
import { jobsFlag } from "../flags/shared.js";
import { defineCommand } from "../frame/command.js";

export const workerCommand = defineCommand({
  name: "worker",
  summary: "run the tasks of other machines' commands, until stopped",
  arguments: {},
  flags: [
    commandFlag("--redis <url>", "the server that those commands were given").makeOptionMandatory().common(),
    jobsFlag(),
  ],
  examples: ["worker --redis redis://queue.example:6379"],
  action: async () => (await import("../actions/worker.js")).worker,
});
