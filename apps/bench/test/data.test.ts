import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { expect, onTestFinished, test } from "vitest";
import { DataFiles } from "../src/data.js";
import pinned from "../src/sources.json";
import { Missing } from "../src/missing.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const files = { "set/a.bench": [sha256("INPUT(a)"), "far/a.bench"], "set/b.bench": [sha256("INPUT(b)")] };
const sources = [{ repository: "owner/name", commit: "abc", files }];

async function mirror() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end("INPUT(a)");
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => void server.close());
  return {
    server,
    requests,
    options: { mirror: `http://127.0.0.1:${server.address().port}`, cache: scratchFolder(), sources },
  };
}

test("a file is downloaded once, and again if the cached copy is damaged", async () => {
  const { requests, options } = await mirror();
  const data = new DataFiles(options);
  const file = await data.path("set/a.bench");
  await data.path("set/a.bench");
  expect(requests).toEqual(["/owner/name/abc/far/a.bench"]);
  writeFileSync(file, "damaged");
  expect(readFileSync(await data.path("set/a.bench"), "utf8")).toBe("INPUT(a)");
});

test("a download with the wrong checksum is not kept", async () => {
  const { options } = await mirror();
  await expect(new DataFiles(options).path("set/b.bench")).rejects.toThrow("wrong SHA-256");
  expect(existsSync(join(options.cache, "set/b.bench"))).toBe(false);
});

test("without a server, or offline, a file is reported as missing", async () => {
  const { server, requests, options } = await mirror();
  await expect(new DataFiles({ ...options, offline: true }).path("set/a.bench")).rejects.toThrow(Missing);
  await new Promise((done) => server.close(done));
  await expect(new DataFiles(options).path("set/a.bench")).rejects.toThrow("cannot be reached");
  expect(requests).toEqual([]);
});

test("the pinned checksums are those of the benchmark files", (context) => {
  needs(context, "data");
  for (const [name, [digest]] of pinned.flatMap((source) => Object.entries(source.files))) {
    // RTL is only ever downloaded, and checked then.
    if (name.startsWith("rtl/")) continue;
    expect(sha256(readFileSync(dataPath(name))), name).toBe(digest);
  }
});
