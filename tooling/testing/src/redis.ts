import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { scratchFolder } from "./outside.js";

export interface TestRedis {
  readonly port: number;
  readonly url: string;
  /** Runs one command through redis-cli. */
  ask(...command: string[]): string;
  /** Kills the server, which loses all its keys. */
  kill(): Promise<void>;
  start(): Promise<void>;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Starts redis-server on a loopback port of its own, for the running test. `settings` are its flags. */
export async function startRedis(settings: (port: number) => string[] = () => []): Promise<TestRedis> {
  const port = await freePort();
  const flags = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--dir", scratchFolder()];
  let server: ChildProcess | undefined;
  const redis: TestRedis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    ask: (...command) =>
      execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", String(port), ...command], {
        encoding: "utf8",
      }).trim(),
    async kill() {
      if (server?.kill("SIGKILL")) await once(server, "exit");
    },
    start: () =>
      new Promise((resolve, reject) => {
        let log = "";
        server = spawn("redis-server", [...flags, ...settings(port)], {
          stdio: ["ignore", "pipe", "inherit"],
        });
        server.on("error", reject).on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
        server.stdout!.on("data", (text: Buffer) => {
          if (/ready to accept connections/i.test((log += text.toString()))) resolve();
        });
      }),
  };
  onTestFinished(() => redis.kill());
  await redis.start();
  return redis;
}
