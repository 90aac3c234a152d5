import { writeSync } from "node:fs";
import { clearTimeout, setTimeout } from "node:timers";
import { parentPort } from "node:worker_threads";

let timer;

parentPort.on("message", (test) => {
  clearTimeout(timer);
  if (!test) return;
  timer = setTimeout(() => {
    writeSync(2, `The test "${test.name}" hangs, so its process is ended.\n`);
    process.kill(process.pid, "SIGKILL");
  }, test.limit);
});
