// What stands between a test and a tester: the protocol file, the replay, and files that say how they are applied.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { generateTests, loadChip } from "@atspeed/flow";
import { expect, onTestFinished, test, vi } from "vitest";
import { saveNewTests } from "../src/actions/save-tests.js";
import { atspeed, atspeedError, atspeedJson, example, scratch } from "./cli.js";

const CELLS = ["--liberty", example("flow", "cells.lib")];
const TRANSITION = ["--model", "transition"];

const TINY = `module tiny (input clk, rn, se, si, a, output y, so); wire q0, q1, d0, d1;
  XOR2 g0 (.A(a), .B(q1), .Y(d0)); INV g1 (.A(q0), .Y(d1)); XOR2 g2 (.A(q0), .B(q1), .Y(y));
  SDFF f0 (.CK(clk), .RN(rn), .SE(se), .SI(si), .D(d0), .Q(q0));
  SDFF f1 (.CK(clk), .RN(rn), .SE(se), .SI(q0), .D(d1), .Q(q1));
  BUF out (.A(q1), .Y(so)); endmodule\n`;

function chip(netlist = TINY, files = {}) {
  const path = scratch({ "chip.v": netlist, ...files });
  return { path, design: [path("chip.v"), ...CELLS] };
}

test.each(["stuck-at", "transition"])(
  "%s tests of two clocks read back from STIL and from a pattern file",
  (name) => {
    const { path, design } = chip(
      TINY.replace("input clk", "input k, clk").replace("f1 (.CK(clk)", "f1 (.CK(k)"),
    );
    const model = ["--model", name];
    const made = atspeedJson("atpg", ...design, ...model, "-o", path("a.pat"), "--testbench", path("tb.v"));
    expect(readFileSync(path("a.pat"), "utf8")).toMatch(/^# atspeed patterns 2\nchain-test\ngroup /);
    atspeedJson("export", ...design, path("a.pat"), "-o", path("a.stil"));

    const same = { detected: made.detected, signoff: { detected: made.signoff.detected } };
    expect(atspeedJson("grade", ...design, ...model, path("a.pat"))).toMatchObject(same);
    expect(atspeedJson("grade", ...design, ...model, path("a.stil"))).toMatchObject({
      ...same,
      mismatches: 0,
      unconfirmed: 0,
    });
    const toppedUp = atspeed("atpg", ...design, ...model, "--top-up", path("a.stil"), "-o", path("b.stil"));
    expect(toppedUp.stderr).toContain("0 tests were added");
  },
);

test("no fault is credited at a scan cell that STIL does not compare", () => {
  const { path, design } = chip();
  const { detected } = atspeedJson("atpg", ...design, ...TRANSITION, "-o", path("a.stil"));
  writeFileSync(path("b.stil"), readFileSync(path("a.stil"), "utf8").replace(/("so"=[LH])[LH]/g, "$1X"));

  const { stdout, stderr } = atspeed("grade", ...design, ...TRANSITION, path("b.stil"), "--json");
  expect(stderr).toContain("unchecked");
  expect(Number(JSON.parse(stdout).detected)).toBeLessThan(Number(detected));
});

test("tests that fail their replay leave no tester file, and are kept as patterns", async () => {
  const { path } = chip(TINY, { "a.pat": "mine" });
  const loaded = await loadChip({ netlist: TINY, libraries: [readFileSync(CELLS[1])] });
  const made = await generateTests(loaded, { model: "transition" });
  const pairs = made.pairs.map(({ v1, v2 }) => ({ v1, v2: v2.map((value) => 1 - value) }));
  const call = { flags: { output: path("a.stil"), testbench: path("tb.v") }, listeners: {} };

  const said = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => (said.mockRestore(), void (process.exitCode = undefined)));
  saveNewTests(loaded, { ...made, pairs, applied: undefined }, call as never);
  expect(process.exitCode).toBe(2);
  expect(said.mock.calls.join("")).toMatch(
    /fail on the good chip.* pattern 0, cycle \d+: output so, from scan cell f[01], is/,
  );
  expect([existsSync(path("a.stil")), existsSync(path("tb.v"))]).toEqual([false, false]);
  expect(readFileSync(path("a.pat"), "utf8")).toBe("mine");
  expect(readFileSync(path("a-2.pat"), "utf8").match(/^[01]+ [01]+$/gm)).toHaveLength(pairs.length);
});

test("a broken chain gets tester files only if full scan is assumed, and each says so", () => {
  const { path, design } = chip(TINY.replace(".SI(si)", ".SI(1'b0)").replace(".SI(q0)", ".SI(1'b0)"));
  const outputs = ["-o", path("a.stil"), "--testbench", path("tb.v")];
  expect(atspeedError("atpg", ...design, ...TRANSITION, ...outputs)).toContain("atspeed check");

  atspeedJson("atpg", ...design, ...TRANSITION, ...outputs, "--assume-full-scan");
  atspeedJson("atpg", ...design, ...TRANSITION, "-o", path("a.pat"));
  for (const name of ["a.stil", "tb.v", "a.pat"])
    expect(readFileSync(path(name), "utf8").slice(0, 300)).toContain("cannot be applied to this chip");
});

test("a single vector among the tests to top up is left out", () => {
  const { path, design } = chip(TINY, { "old.pat": "inputs a q0 q1\n000 101\n010\n" });
  const { stderr } = atspeed(
    "atpg",
    ...design,
    ...TRANSITION,
    "--top-up",
    path("old.pat"),
    "-o",
    path("a.stil"),
  );
  expect(stderr).toContain("1 test of one vector cannot be launched on capture");
  expect(atspeedJson("grade", ...design, ...TRANSITION, path("a.stil")).mismatches).toBe(0);
});

test("a protocol file holds a port, and is compared with the chains", () => {
  const protocol = `STIL 1.0;
    Signals { clk In; rn In; se In; si In; a In; so Out; }
    ScanStructures { ScanChain one { ScanLength 3; ScanIn si; ScanOut so; ScanEnable se; } }
    Timing { WaveformTable w { Period '100ns'; Waveforms {
      'clk + rn + se + si + a' { 01 { '0ns' D/U; } } clk { P { '0ns' D; '45ns' U; '55ns' D; } } } } }
    Procedures {
      capture { W w; F { a = 1; } V { clk = P; } }
      load_unload { W w; V { se = 1; } Shift { V { clk = P; si = #; so = #; } } } }\n`;
  const { path, design } = chip(TINY, { "chip.spf": protocol });
  const held = [...design, "--protocol", path("chip.spf")];

  expect(atspeedJson("stats", ...held).inputs).toBe(atspeedJson("stats", ...design).inputs - 1);
  expect(atspeed("stats", ...held).stderr).toContain("with 3 cells, and the netlist's has 2");
  expect(atspeed("stats", ...held, "--tie", "a=0").stderr).toContain("a=0");
  expect(atspeed("check", ...held).status).toBe(1);
});

test("tests from a run that saw less of the chip still open", () => {
  const { path, design } = chip(TINY, {
    "few.pat": "# atspeed patterns 1\ninputs a q1\n01\n",
    "bare.pat": "inputs a q1\n01\n",
  });
  const stuckAt = [...design, "--model", "stuck-at"];
  expect(atspeed("grade", ...stuckAt, path("few.pat"))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('lacks "q0", taken as x'),
  });
  expect(atspeedError("grade", ...stuckAt, path("bare.pat"))).toContain('lacks "q0"');

  const { detected } = atspeedJson(
    "atpg",
    ...stuckAt,
    "--assume-full-scan",
    "--responses",
    "-o",
    path("all.pat"),
  );
  const { stdout, stderr } = atspeed("grade", ...stuckAt, path("all.pat"), "--json");
  expect(stderr).toContain("read as with --assume-full-scan");
  expect(JSON.parse(stdout)).toMatchObject({ detected, mismatches: 0 });
});
