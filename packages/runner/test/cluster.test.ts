import { classifyPathFaults } from "@atspeed/atpg-pdf";
import { type Executor, inProcess, type Job } from "@atspeed/tasks";
import { freePort, needs, randomCircuit, startRedis, type TestRedis } from "@atspeed/testing";
import { Queue } from "bullmq";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { Cluster, type ClusterOptions, serveCluster } from "../src/cluster.js";
import { parseAddress } from "../src/cluster/address.js";
import { keysFor, QUEUE, RELEASE } from "../src/cluster/messages.js";
import { decode } from "../src/codec.js";
import { jobModules } from "../src/job-modules.js";
import { scale } from "./fixtures/jobs.js";

const keys = keysFor(false);
let redis: TestRedis;
beforeEach(async (context) => {
  needs(context, "redis-server");
  redis = await startRedis();
});

const soon = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

async function worker(executor?: Executor, jobModules?: URL[]) {
  const stop = new AbortController();
  const notices: string[] = [];
  const served = serveCluster(redis.url, {
    executor,
    jobModules,
    signal: stop.signal,
    onNotice: (text) => notices.push(text),
  });
  onTestFinished(() => (stop.abort(), served));
  await soon(() => expect(notices[0]).toBe(`serving ${redis.url}`));
  return notices;
}

async function client(options?: ClusterOptions) {
  const cluster = await Cluster.connect(redis.url, options);
  onTestFinished(() => cluster.close());
  return cluster;
}

/** This borrows the name of one of atspeed's jobs, and `doing` stands in for the code. */
const [{ name }] = (await jobModules["atpg-pdf"]()).jobs;
const borrowed: Job<unknown, number, unknown> = { name, prepare: () => () => expect.unreachable() };
const doing = (run: (input: never, shared: unknown) => unknown): Executor => ({
  concurrency: 2,
  open: (_, shared) => ({ run: async (input) => run(input as never, shared) as never, close() {} }),
});

test("a worker runs a caller's own job, once it is given that module", async () => {
  await worker(undefined, [new URL("fixtures/jobs.ts", import.meta.url)]);
  const open = (await client()).open(scale, 3n);
  expect(await open.run(Int32Array.of(1, 2))).toEqual([3n, 6n]);
});

test("two runs at once get the results of a local run, and leave no key of their own", async () => {
  await Promise.all([worker(), worker()]);
  const circuits = [1, 2].map((seed) => randomCircuit(seed, { gates: 60, flipFlops: 6 }));
  const clusters = await Promise.all([client(), client()]);
  expect(clusters[0].concurrency).toBe(2);
  const classify = (executors: Executor[]) =>
    Promise.all(circuits.map((circuit, at) => classifyPathFaults(circuit, { executor: executors[at] })));
  expect(await classify(clusters)).toEqual(await classify([inProcess, inProcess]));
  expect(redis.ask("keys", "atspeed:run:*:data:*")).not.toBe("");
  await Promise.all(clusters.map((cluster) => cluster.close()));
  await soon(() => expect(redis.ask("keys", "*")).not.toMatch(/[0-9a-f]{8}-[0-9a-f]{4}-/));
});

test("data that two jobs share travels once", async () => {
  await worker(doing((input: number, shared) => (shared as { circuit: Uint8Array }).circuit[input]));
  const cluster = await client();
  const circuit = new Uint8Array(1_000_000).fill(7);
  for (const phase of [1, 2]) {
    const job = cluster.open(borrowed, { circuit, phase });
    expect(await Promise.all([0, 1, 2].map((input) => job.run(input)))).toEqual([7, 7, 7]);
    job.close();
  }
  for (const direction of ["input", "output"]) {
    const bytes = Number(
      new RegExp(`total_net_${direction}_bytes:(\\d+)`).exec(redis.ask("info", "stats"))![1],
    );
    expect(Math.floor(bytes / circuit.length)).toBe(1);
  }
});

test("a run outlasts a restart of Redis that loses its tasks, data and replies", async () => {
  let restarted: Promise<void> | undefined;
  await worker(
    doing(async (input: number, factor) => {
      if (input === 3) await (restarted ??= redis.kill().then(() => redis.start()));
      return input * (factor as number);
    }),
  );
  const job = (await client()).open(borrowed, 10);
  const inputs = Array.from({ length: 20 }, (_, input) => input);
  expect(await Promise.all(inputs.map((input) => job.run(input)))).toEqual(inputs.map((input) => 10 * input));
  expect(restarted).toBeDefined();
});

test("a worker refuses another version and malformed tasks, and goes on serving", async () => {
  const notices = await worker(doing((input: number) => input + 1));
  const queue = new Queue(QUEUE, {
    prefix: keys.prefix,
    connection: { host: "127.0.0.1", port: redis.port },
  });
  onTestFinished(() => queue.close());
  const run = crypto.randomUUID();
  redis.ask("set", keys.alive(run), "1");
  const reply = async (data: object) => {
    await queue.add("task", { release: RELEASE, run, task: 0, ...data });
    return decode((await (await queue.client).blpopBuffer(keys.replies(run), 60))![1]);
  };
  const hash = "0".repeat(64);
  expect(await reply({ release: "99.0.0" })).toMatchObject({
    problem: `a worker runs atspeed ${RELEASE}, and the client runs 99.0.0`,
  });
  expect(await reply({ job: name, input: 5 })).toMatchObject({ problem: "a task is malformed" });
  expect(await reply({ job: name, shared: hash, input: "AAAA", inputHash: hash })).toMatchObject({
    problem: "a task is malformed",
  });
  await queue.add("task", "no task at all");
  await soon(() => expect(notices).toContain("a malformed task was dropped"));

  const cluster = await client();
  await expect(cluster.open({ ...borrowed, name: "other/job" }, 0).run(1)).rejects.toThrow(
    /no package lists a job/,
  );
  expect(await cluster.open(borrowed, 0).run(1)).toBe(2);
});

test("with no worker the client says so, and gives up after a while", async () => {
  const onWarning = vi.fn();
  const cluster = await client({ onWarning, patienceSeconds: 1 });
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("no worker is connected"));
  await expect(cluster.open(borrowed, 0).run(1)).rejects.toThrow(/no worker is connected.*atspeed worker/s);
});

test("a Redis that is lost for good ends the run, and one that is not there is refused at once", async () => {
  const job = (await client({ patienceSeconds: 2 })).open(borrowed, 0);
  await redis.kill();
  await expect(job.run(1)).rejects.toThrow(/is not answering/);
  await expect(Cluster.connect(redis.url)).rejects.toThrow(/cannot use Redis at .*ECONNREFUSED/);
});

test("a Redis that stops answering without closing its connections ends the run", async () => {
  await worker(doing(() => 0));
  const job = (await client({ patienceSeconds: 1 })).open(borrowed, 0);
  redis.ask("client", "pause", "600000");
  await expect(job.run(1)).rejects.toThrow(/is not answering/);
  await redis.kill();
  await redis.start();
});

test("a Redis that is out of memory ends the run", async () => {
  const cluster = await client();
  redis.ask("config", "set", "maxmemory", "1");
  await expect(cluster.open(borrowed, 0).run(1)).rejects.toThrow(/Redis refused a task: OOM/);
  await expect(Cluster.connect(redis.url)).rejects.toThrow(/cannot use Redis at .*OOM/);
});

test("the workers of another database do not count", async () => {
  await worker();
  const onWarning = vi.fn();
  await (await Cluster.connect(`${redis.url}/3`, { onWarning })).close();
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining("no worker is connected"));
});

test("an output that cannot travel fails its task", async () => {
  await worker(doing(() => () => {}));
  await expect((await client()).open(borrowed, 0).run(1)).rejects.toThrow(/cannot carry a function/);
});

test("a task that blocks its worker past its lock does not come round again", async () => {
  await worker(doing(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5500)));
  expect(await (await client()).open(borrowed, 0).run(1)).toBe("timed-out");
  await vi.waitFor(() => expect(redis.ask("keys", "atspeed:tasks:*-0")).toBe(""), { timeout: 4000 });
});

test("a URL gives TLS in any letter case, with the server's name, and a malformed one is never repeated", () => {
  expect(parseAddress("REDISS://me:p%40ss@queue.example/2")).toEqual({
    name: "rediss://queue.example",
    options: {
      ...{ host: "queue.example", port: 6379, db: 2, family: 0, username: "me", password: "p@ss" },
      tls: { servername: "queue.example" },
    },
  });
  expect(parseAddress("rediss://[::1]:7?password=p").options).toMatchObject({
    host: "::1",
    tls: {},
    password: "p",
  });
  expect(parseAddress("redis://host").options.tls).toBeUndefined();
  for (const rest of [
    "host/abc",
    "host/-1",
    "host?tls=true",
    "host#s3cret",
    "me:1/s3cret@host",
    ":s3cret%@host",
  ])
    expect(() => parseAddress(`redis://${rest}`), rest).toThrow(/^the Redis URL is malformed(?!.*s3cret)/);
});

test("a database that the server lacks is refused", async () => {
  const lacking = /cannot use Redis at .*DB index is out of range/;
  await expect(Cluster.connect(`${redis.url}/99`)).rejects.toThrow(lacking);
  await expect(serveCluster(`${redis.url}/99`, { signal: AbortSignal.abort() })).rejects.toThrow(lacking);
});

test("a Redis that fills up while a task runs ends the run, and the worker serves again once there is room", async () => {
  const notices = await worker(
    doing((isFilling: number) => isFilling && redis.ask("config", "set", "maxmemory", "1")),
  );
  const job = (await client()).open(borrowed, 0);
  await expect(job.run(1)).rejects.toThrow(/Redis refused a task.*OOM.*Raise its maxmemory/);
  expect(notices.join()).toContain("OOM");

  redis.ask("config", "set", "maxmemory", "0");
  expect(await job.run(0)).toBe(0);
});

test("a replica is refused, and a worker whose server becomes one says so and waits quietly", async () => {
  const primary = await startRedis();
  const notices = await worker(doing(() => 7));
  redis.ask("replicaof", "127.0.0.1", String(primary.port));
  await soon(() => expect(notices.join()).toMatch(/refuses work: (READONLY|UNBLOCKED)/));
  const replica = /cannot use Redis at .*READONLY.*address of its primary/;
  await expect(serveCluster(redis.url, { signal: AbortSignal.abort() })).rejects.toThrow(replica);
  await expect(Cluster.connect(redis.url)).rejects.toThrow(replica);

  await soon(() => expect(notices.at(-1)).toContain("READONLY"));
  const refusals = redis.ask("info", "errorstats").match(/READONLY:count=(\d+)/)![1];
  expect(Number(refusals)).toBeLessThan(100);
  redis.ask("replicaof", "no", "one");
  expect(await (await client()).open(borrowed, 0).run(1)).toBe(7);
  expect(notices.at(-1)).toBe(`serving ${redis.url}`);
});

test("a Redis in cluster mode serves, through whichever node is named", async () => {
  const node = async () => {
    const bus = String(await freePort());
    return { ...(await startRedis(() => ["--cluster-enabled", "yes", "--cluster-port", bus])), bus };
  };
  const [owner, other] = [await node(), await node()];
  await expect(Cluster.connect(owner.url)).rejects.toThrow(/CLUSTERDOWN.*every slot/);
  owner.ask("cluster", "addslotsrange", "0", "16383");
  other.ask("cluster", "meet", "127.0.0.1", String(owner.port), owner.bus);
  for (const each of [owner, other])
    await soon(() => expect(each.ask("cluster", "info")).toContain("state:ok"));

  redis = other;
  await worker(doing((input: number, factor) => input * (factor as number)));
  const cluster = await client();
  expect([await cluster.open(borrowed, 6).run(7), cluster.concurrency]).toEqual([42, 2]);
});

test("a task that vanishes again and again ends the run", async () => {
  const evict = () => redis.ask("del", redis.ask("keys", "atspeed:run:*:alive"));
  await worker(doing(() => evict()));
  // Redis takes no reply for a run that it has forgotten. The client may renew it first, so several tasks go.
  const job = (await client()).open(borrowed, 0);
  await expect(Promise.all([1, 2, 3].map((input) => job.run(input)))).rejects.toThrow(
    /vanished 5 times.*noeviction/,
  );
});

test("a task that has gone down with many workers ends the run", async () => {
  const result = (await client()).open(borrowed, 0).run(1);
  const key = await soon(() => redis.ask("keys", "atspeed:tasks:*-0") || expect.unreachable());
  redis.ask("hset", key, "stc", "8");
  await Promise.all([expect(result).rejects.toThrow("8 workers in turn have died"), worker()]);
});
