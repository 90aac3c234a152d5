import { readFileSync } from "node:fs";
import { dataPath, fuzz, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseProtocol } from "../src/index.js";
import { sample } from "./designs.js";

const levels = (given: object) => new Map(Object.entries(given));

test("reads the uncompressed mode of a protocol with two", () => {
  const { options, chains, mode } = parseProtocol(sample("modes.spf"));

  expect(mode).toBe("Internal_scan");
  expect(chains.map(({ length }) => length)).toEqual([12, 11]);
  expect(options).toEqual({
    clocks: ["clk", "clkn"],
    rests: levels({ clk: 0, clkn: 1 }),
    resets: levels({ rn: 0 }),
    scanEnables: levels({ se: 1 }),
    ties: levels({ tm: 1, cmp: 0 }),
    scanIns: ["si1", "si2"],
    scanOuts: ["so1", "so2"],
    setup: [levels({ clk: 0, rn: "pulse" }), levels({ rn: 1, key: 1, clk: "pulse" })],
  });
});

test.each(["foreign.stil", "version-1.stil", "version-2.stil"])(
  "finds the protocol of the patterns in %s",
  (name) => {
    const { options } = parseProtocol(sample(name));
    expect(options).toMatchObject({
      clocks: ["clk"],
      scanEnables: levels({ se: 1 }),
      scanIns: ["si"],
      scanOuts: ["so"],
    });
    expect(options.ties).toBeUndefined();
  },
);

test.each([
  [/ScanIn si1;/, "", "10: no mode of the protocol has chains that all run from a port to a port"],
  [/Shift/g, "Loop 1", "1: no procedure has a Shift block"],
  ["ScanOut so2; ScanEnable se", "ScanOut so2; ScanEnable es", '16: "es" is neither a signal nor a group'],
])("refuses %s turned into %j", (from, to, message) => {
  expect(() => parseProtocol(sample("modes.spf").replace(from, to), { file: "t.spf" })).toThrow(
    `t.spf:${message}`,
  );
});

test("refuses a damaged protocol only with a located error", () => {
  expect(fuzz(sample("modes.spf"), (bytes, file) => parseProtocol(bytes, { file }))).toBeGreaterThan(0.25);
});

test("reads DFT Compiler's protocol for RI5CY, and those in TetraMAX's and FAN_ATPG's patterns", (context) => {
  needs(context, "data");
  const read = (path: string) => parseProtocol(readFileSync(dataPath(path)));

  const { options, chains } = read("chips/ri5cy/riscv_core_scan.spf");
  expect(chains.map(({ length }) => length)).toEqual([433, 433, 433, 432, 432, 432, 432]);
  expect(options).toMatchObject({
    clocks: ["clk_i"],
    resets: levels({ rst_ni: 0 }),
    scanEnables: levels({ test_en_i: 1 }),
    ties: levels({ test_mode: 0 }),
    setup: undefined,
  });

  const scanEnables = levels({ test_se: 1 });
  expect(read("flows/kyupy/b15_2ig.sa_nf.stil.gz").options).toMatchObject({
    resets: levels({ RESET: 1 }),
    scanEnables,
  });
  expect(read("flows/fan_atpg/FAN_s27.stil").options).toMatchObject({ clocks: ["CK"], scanEnables });
});
