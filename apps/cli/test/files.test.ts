import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { checkDestinations, streamInput, writeWhole } from "@atspeed/runner/files";
import { expect, test } from "vitest";
import { scratch } from "./cli.js";

async function readAll(file: string) {
  const chunks = [];
  for await (const chunk of streamInput(file)) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks).toString();
}

const LINES = Array.from({ length: 400_000 }, (_, line) => `${line}\n`);

test("a write that fails halfway leaves the old file, and nothing else", () => {
  const path = scratch({ out: "old" });
  function* failing() {
    yield* LINES;
    throw Object.assign(new Error("full"), { code: "ENOSPC" });
  }
  expect(() => writeWhole(path("out"), failing())).toThrow("out: cannot write the file: the disk is full");
  expect([readdirSync(path(".")), readFileSync(path("out"), "utf8")]).toEqual([["out"], "old"]);
});

test("a write goes through a link and keeps the permissions", () => {
  const path = scratch({ target: "old" });
  chmodSync(path("target"), 0o640);
  symlinkSync("target", path("link"));
  writeWhole(path("link"), "new");
  expect(lstatSync(path("link")).isSymbolicLink()).toBe(true);
  expect([readFileSync(path("target"), "utf8"), statSync(path("target")).mode & 0o777]).toEqual([
    "new",
    0o640,
  ]);
});

test("large files are streamed, plain and as gzip", async () => {
  const path = scratch({ "cut.gz": gzipSync(LINES.join("")).subarray(0, -9) });
  for (const name of ["out", "out.gz"]) {
    writeWhole(path(name), LINES);
    expect((await readAll(path(name))) === LINES.join("")).toBe(true);
  }
  expect(gunzipSync(readFileSync(path("out.gz"))).equals(readFileSync(path("out")))).toBe(true);
  await expect(readAll(path("cut.gz"))).rejects.toThrow(
    "cut.gz: cannot read the file: the gzip data is cut short",
  );
});

test("destinations are checked beforehand", () => {
  const path = scratch({ input: "" });
  symlinkSync("input", path("link"));
  const check =
    (...outputs: string[]) =>
    () =>
      checkDestinations(outputs.map(path), [path("input")]);
  expect(check("link")).toThrow("would replace an input");
  expect(check("a", "a")).toThrow("would replace another output");
  expect(check("absent/a")).toThrow("no such file or folder");
  expect(check(".")).toThrow("that of a folder");
  check("a", "b")();
  expect(readdirSync(path("."))).toEqual(["input", "link"]);
});
