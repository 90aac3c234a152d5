import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { checkChip, generateTests, insertScan, loadChip, writeTestbench } from "../src/index.js";

const data = (name: string) => readFileSync(dataPath(name));

function passesInIcarus(verilog: string, testbench: Iterable<string>) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "chip.v"), verilog);
  writeFileSync(join(cwd, "tb.v"), [...testbench].join(""));
  writeFileSync(join(cwd, "cells.v"), gunzipSync(data("models/sky130_fd_sc_hd_power.v.gz")));
  execFileSync(
    "iverilog",
    ["-DUSE_POWER_PINS", "-DUNIT_DELAY=#0.02", "-s", "atspeed_testbench", "tb.v", "chip.v", "cells.v"],
    { cwd },
  );
  return execFileSync("vvp", ["-n", "a.out"], { cwd, encoding: "utf8" }).includes("PASS");
}

test.for([
  ["added ports", {}],
  ["shared pins", { preset: "tiny-tapeout", testMode: "ui_in[7]" }],
])(
  "a taped-out design with latches and a reset from logic gets tests that pass, through %s",
  async ([, pins], context) => {
    needs(context, "data", "iverilog");
    const libraries = [data("liberty/sky130hd_tt.lib.gz")];
    const inserted = await insertScan({
      netlist: data("chips/tinytapeout/tt_um_topTDC.v"),
      libraries,
      ...pins,
    });
    expect([inserted.failures, inserted.addedPorts.length > 0]).toEqual([[], !pins.preset]);

    const chip = await loadChip({ netlist: inserted.verilog, libraries });
    const stuck = await generateTests(chip, { model: "stuck-at", minSignoff: 0.97 });
    const slow = await generateTests(chip, { model: "transition" });
    expect(stuck.failures).toEqual([]);
    for (const tests of [stuck, slow])
      expect(passesInIcarus(inserted.verilog, writeTestbench(chip, tests))).toBe(true);

    const bySpf = await loadChip({ netlist: inserted.verilog, libraries, protocol: inserted.spf() });
    expect([(await checkChip(bySpf)).failures, bySpf.scan.ports]).toEqual([[], chip.scan.ports]);
  },
);

test("on IHP's library, scan cells, a lock-up latch and the test logic are all found by function", async (context) => {
  needs(context, "data");
  const libraries = [data("liberty/sg13g2_stdcell_typ_1p20V_25C.lib")];
  const flipFlop = (name: string, clock: string, d: string) =>
    `sg13g2_dfrbp_1 ${name} (.CLK(${clock}), .RESET_B(rn), .D(${d}), .Q(${name}q), .Q_N(${name}n));`;
  const netlist = `module top (input clk, other, rn, a, e, output y);
    ${flipFlop("div", "clk", "divn")} sg13g2_lgcp_1 g (.CLK(clk), .GATE(e), .GCLK(gck));
    ${flipFlop("slow", "divq", "a")} ${flipFlop("gated", "gck", "slowq")} ${flipFlop("far", "other", "gatedq")}
    sg13g2_dlhq_1 l (.GATE(slown), .D(farq), .Q(y));
    endmodule`;

  const warnings = [];
  const { verilog, multiplexed, mends } = await insertScan({
    netlist,
    libraries,
    onWarning: (message) => warnings.push(message),
  });
  expect([multiplexed, warnings]).toEqual([0, []]);
  expect(mends.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(["clock-bypassed", "clock-gate-opened", "latch-opened", "lock-up-latch"]),
  );

  const chip = await loadChip({ netlist: verilog, libraries });
  expect((await checkChip(chip)).violations).toEqual([]);
  expect((await generateTests(chip, { model: "stuck-at" })).testCoverage).toBeGreaterThan(0.9);
});

test("shared pins without a test mode are refused", async () => {
  const netlist = "module top (input a, output y); assign y = a; endmodule";
  await expect(insertScan({ netlist, preset: "tiny-tapeout" })).rejects.toThrow("Give `testMode`");
  await expect(insertScan({ netlist, preset: "tiny-tapeout", testMode: "a" })).rejects.toThrow(
    "no Tiny Tapeout design",
  );
});
