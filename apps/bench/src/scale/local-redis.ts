import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { Missing } from "../missing.js";

interface LocalRedis {
  readonly url: string;
  stop(): void;
}

/** Starts redis-server on a free loopback port. */
export async function localRedis(folder: string): Promise<LocalRedis> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  const server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", ""], {
    cwd: folder,
  });
  await new Promise<void>((resolve, reject) => {
    server.on("error", () => reject(new Missing("redis-server is not on the PATH")));
    server.on("exit", () => reject(new Error("redis-server did not start")));
    server.stdout.on("data", (text: Buffer) => /ready to accept/i.test(text.toString()) && resolve());
  });
  return { url: `redis://127.0.0.1:${port}`, stop: () => server.kill() };
}
