import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { defaultTechnology, parseTechnology, parseWaveformCsv } from "../../src/index.js";

test("a damaged technology file is read, or refused with a place", () => {
  const sample = JSON.stringify({ version: 1, ...defaultTechnology }, null, 2);
  expect(fuzz(sample, (bytes, file) => parseTechnology(String(bytes), { file }))).toBeGreaterThan(0.25);
});

test("a JSON error is reported on its line", () => {
  for (const value of ["fast", "1 2", "1,,", "'1'"]) {
    const text = `{\n"version": 1,\n"gateDelay": ${value}\n}`;
    expect(() => parseTechnology(text, { file: "t.json" })).toThrow(/^t\.json:3: /);
  }
});

test.for([
  "Model,DSO\nTime (ns),Current (mA)\n0,0.0\n0.5,1.25e0\n1.0,-0.5\n1.5,0\n",
  '"t/us";"I/uA"\r\n0,0;1,5\r\n0,1;2,5\r\n0,2;0\r\n',
])("a damaged capture is read, or refused with a place: %#", (sample) => {
  const read = (bytes, file) => {
    const { time, current } = parseWaveformCsv(String(bytes), { file });
    expect([...time, ...current].every(Number.isFinite)).toBe(true);
  };
  expect(fuzz(sample, read, { wholeFile: /no row holds|span no time/ })).toBeGreaterThan(0.25);
});
