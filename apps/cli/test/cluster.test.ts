import { execFileSync } from "node:child_process";
import { needs, startRedis, type TestRedis } from "@atspeed/testing";
import { beforeEach, expect, test } from "vitest";
import { background, soon } from "./background.js";
import { atspeedError } from "./cli.js";
import { everyRun, longRun, outcome, withDesign } from "./long-runs.js";

beforeEach((context) => needs(context, "redis-server"));

async function startWorker(url: string, env?: Record<string, string>, jobs = 1) {
  const worker = background(["worker", "--redis", url, "--jobs", String(jobs)], env);
  await soon(() => expect(worker.output.stderr).toContain("serving"));
  return worker;
}

/** Freezes the only worker at a moment when it holds a task. */
function freezeInTask(redis: TestRedis, worker: ReturnType<typeof background>) {
  return soon(() => {
    void worker.kill("SIGSTOP");
    if (redis.ask("llen", "atspeed:tasks:active") !== "0") return;
    void worker.kill("SIGCONT");
    throw new Error("the worker holds no task");
  });
}

test("two workers give the bytes of a local run, for every kind of run", async () => {
  const redis = await startRedis();
  const workers = await Promise.all([1, 2].map((jobs) => startWorker(redis.url, {}, jobs)));
  for (const args of everyRun(withDesign(80))) {
    const [local, remote] = [
      await outcome([...args, "--jobs", "1"]),
      await outcome([...args, "--redis", redis.url]),
    ];
    expect(remote, args.join(" ")).toEqual(local);
  }
  expect(Number(redis.ask("get", "atspeed:tasks:id"))).toBeGreaterThan(0);
  expect(redis.ask("keys", "atspeed:run:*")).toBe("");
  for (const worker of workers) expect((await worker.kill("SIGTERM")).status).toBe(0);
});

test("the result is the same when a worker is killed in mid-task, and when Redis restarts", async () => {
  const redis = await startRedis();
  const args = longRun(withDesign(120));
  const local = await outcome(args);

  const doomed = await startWorker(redis.url);
  const afterKill = outcome([...args, "--redis", redis.url]);
  await freezeInTask(redis, doomed);
  await doomed.kill();
  const survivor = await startWorker(redis.url);
  expect(await afterKill).toEqual(local);

  const afterRestart = outcome([...args, "--redis", redis.url]);
  await freezeInTask(redis, survivor);
  await redis.kill();
  await redis.start();
  void survivor.kill("SIGCONT");
  expect(await afterRestart).toEqual(local);
  expect(redis.ask("keys", "atspeed:run:*")).toBe("");
});

test("TLS and a password work, and the password is never printed", async (context) => {
  needs(context, "openssl");
  const at = withDesign(40);
  const [key, certificate, password] = [at("key.pem"), at("certificate.pem"), "s3cret/p@ss%"];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test";
  const names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate];
  execFileSync("openssl", [...request.split(" "), ...names], { stdio: "ignore" });
  const { port } = await startRedis((port) => [
    ...["--port", "0", "--tls-port", String(port), "--tls-auth-clients", "no"],
    ...["--tls-cert-file", certificate, "--tls-key-file", key, "--requirepass", password],
  ]);
  const trusting = { NODE_EXTRA_CA_CERTS: certificate };
  const [server, secret] = [`127.0.0.1:${port}`, encodeURIComponent(password)];
  const worker = await startWorker(`rediss://:${secret}@${server}`, trusting);
  const args = longRun(at);
  const remote = await outcome([...args, "--redis", `rediss://${server}`], {
    ...trusting,
    ATSPEED_REDIS_PASSWORD: password,
  });
  expect(remote).toEqual(await outcome(args));
  expect(JSON.stringify([remote, await worker.kill("SIGTERM")])).not.toContain("s3cret");

  for (const [url, env, message] of [
    [`rediss://:${secret}@${server}`, {}, /self.signed certificate/],
    [`rediss://:${secret}-not@${server}`, trusting, /WRONGPASS/],
    [`rediss://${server}`, trusting, /NOAUTH/],
    [`redis://:${secret}@${server}`, trusting, /cannot use Redis/],
    [`rediss://:${password}@${server}`, trusting, /URL is malformed/],
  ] as const) {
    const { status, stdout, stderr } = await background([...args, "--redis", url, "--json"], env).ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stdout + stderr).not.toContain("s3cret");
  }
});

test("a client says that it has no worker and waits for one; with no Redis it fails at once", async () => {
  const redis = await startRedis();
  const args = [...longRun(withDesign(40)), "--redis", redis.url];
  const client = background(args);
  await soon(() => expect(client.output.stderr).toContain(`no worker is connected to ${redis.url}`));
  await startWorker(redis.url);
  expect((await client.ended).status).toBe(0);
  await redis.kill();
  expect(atspeedError(...args)).toContain(`cannot use Redis at ${redis.url}`);
  expect(atspeedError("worker", "--redis", redis.url)).toContain(`cannot use Redis at ${redis.url}`);
});
