import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runYosys } from "@atspeed/runner";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { describe, expect, test, vi } from "vitest";
import * as flow from "../src/index.js";
import { demoBoard } from "./support/demo-board.js";

const example = (name: string) =>
  readFileSync(new URL(`../../../examples/flow/${name}`, import.meta.url), "utf8");
const libraries = [example("cells.lib")];
const MAC = example("mac_gates.v");

async function deliver(options) {
  const files: Record<string, string> = {};
  const onFile = (name, content) => {
    const made = content();
    files[name] = typeof made === "string" ? made : [...made].join("");
  };
  const delivery = await flow.deliverTests({ libraries, ...options, onFile });
  expect(delivery.failures).toEqual([]);
  return { ...delivery, files };
}

function icarus(netlist: string, testbench: string, defect = "") {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "all.v"),
    `${testbench}${netlist}${example("cells.v")}module defect; ${defect} endmodule\n`,
  );
  const command = "iverilog -s atspeed_testbench -s defect all.v && vvp -n a.out";
  return spawnSync("bash", ["-c", command], { cwd, encoding: "utf8" }).output.join("");
}

describe("RTL", () => {
  const synthesised = (netlist, options = {}) =>
    flow.insertScan({ netlist, libraries, yosys: runYosys, ...options });

  test("keeps its lines, whatever its files are called", async (context) => {
    needs(context, "yosys");
    const folder = join(scratchFolder(), "my rtl; [1]");
    mkdirSync(folder);
    writeFileSync(join(folder, "width.vh"), "`define WIDTH 2\n");
    const netlist = [
      {
        file: join(folder, "-top.v"),
        content: "module top (input clk, output [1:0] q);\n count c (clk, q);\nendmodule",
      },
      {
        file: join(folder, 'a "b".v'),
        content:
          '`include "width.vh"\nmodule count (input clk, output reg [`WIDTH-1:0] bit);\n\n always @(posedge clk) bit <= bit + 1;\nendmodule',
      },
    ];

    const { stuckAt, insertion } = await deliver({ netlist, yosys: runYosys });
    expect(insertion.flipFlops).toBe(2);
    expect([...stuckAt.signoffCsv()].join("")).toMatch(/_reg\/D,,top,".*my rtl; \[1\]\/a ""b"".v:4"/);
  });

  test.for(["sky130hd_tt.lib.gz", "nangate45_typ.lib.gz", "sg13g2_stdcell_typ_1p20V_25C.lib"])(
    "is mapped to %s, latches and tri-state drivers too",
    async (file, context) => {
      needs(context, "yosys", "data");
      const netlist = `module top (input clk, rn, e, input [1:0] a, output y, output reg l, n);
      reg [1:0] q = 1;
      always @(posedge clk or negedge rn) if (!rn) q <= 2; else if (e) q <= q + a;
      always @(negedge clk) n <= q[1];
      always @* if (!e) l = q[0];
      assign y = n ? q[1] : 1'bz;
    endmodule`;
      const libraries = [readFileSync(dataPath("liberty", file))];
      const { chip } = await deliver({ netlist, libraries, yosys: runYosys });

      const cells = chip.flat.cells.filter(({ origin, pins }) => origin !== "primitive" || pins.length > 1);
      expect(cells.filter(({ origin, dontUse }) => origin !== "library" || dontUse)).toEqual([]);
      expect(cells.filter(({ outputs }) => outputs.some(({ floats }) => floats))).toHaveLength(1);
      expect((await flow.checkChip(chip)).failures).toEqual([]);
    },
  );

  test("with a mistake is refused at its line", async (context) => {
    needs(context, "yosys");
    const netlist = {
      file: "bad.v",
      content: "module top (input a, output reg y);\nalways @* y = a +;\nendmodule",
    };
    await expect(synthesised(netlist)).rejects.toThrow(
      /^bad.v:2: Yosys cannot synthesise the design: syntax error/,
    );
    await expect(synthesised(example("mac.v"), { top: "mac; help" })).rejects.toThrow();
  });

  test("is refused without Yosys, and a netlist needs none", async ({ onTestFinished }) => {
    vi.stubEnv("PATH", scratchFolder());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(synthesised(example("mac.v"))).rejects.toThrow("apt install yosys");
    expect((await synthesised(MAC)).synthesised).toBeUndefined();
  });
});

test("launch groups and test points each reach logic that no capture can launch into", async () => {
  // The flip-flops keep their values for ever.
  const slices = Array.from({ length: 16 }, (_, at) => {
    const next = (at + 1) % 16;
    return `DFF f${at} (.CK(clk), .D(q[${at}]), .Q(q[${at}])); XOR2 x${at} (.A(q[${at}]), .B(q[${next}]), .Y(x[${at}]));
      NAND2 n${at} (.A(x[${at}]), .B(x[${next}]), .Y(y[${at}]));`;
  });
  const netlist = `module top (input clk, output [15:0] y); wire [15:0] q, x; ${slices.join("\n")} endmodule`;
  const tested = async (options) => {
    const { verilog, mends } = await flow.insertScan({ netlist, libraries, ...options });
    const chip = await flow.loadChip({ netlist: verilog, libraries });
    const tests = await flow.generateTests(chip, { model: "transition" });
    const inGates = [...tests.signoffCsv()].join("").match(/^detected,[^,]*,[xn]\d+\//gm) ?? [];
    return { detected: inGates.length, mends: mends.length, rules: chip.protocol.violations() };
  };

  expect(await tested({ launchGroups: 0 })).toEqual({ detected: 0, mends: 0, rules: [] });
  // The first cell of a chain joins no group, which may cost the 22 faults behind it.
  const grouped = await tested({});
  expect([grouped.mends, grouped.rules]).toEqual([0, []]);
  expect(grouped.detected).toBeGreaterThanOrEqual(16 * 12 - 22);
  // Each point launches into two XORs and three NANDs, 22 faults in all, so long as no two points share any.
  expect(await tested({ launchGroups: 0, testPoints: 3 })).toEqual({ detected: 3 * 22, mends: 3, rules: [] });
});

describe("a clock controller", () => {
  test("serves both edges and two clocks, in Icarus, and its STIL grades to the same coverage", async (context) => {
    needs(context, "iverilog");
    const netlist = `module top (input c0, c1, a, output y, z);
      XOR2 x0 (.A(a), .B(p), .Y(d0)); DFF f0 (.CK(c0), .D(d0), .Q(p));
      INV i (.A(c0), .Y(late)); XOR2 x1 (.A(a), .B(y), .Y(d1)); DFF f1 (.CK(late), .D(d1), .Q(y));
      XOR2 x2 (.A(p), .B(z), .Y(d2)); DFF f2 (.CK(c1), .D(d2), .Q(z)); endmodule`;
    const { chip, files, transition } = await deliver({ netlist, clockController: true, period: 3 });
    expect(chip.scan.clockControllers.map(({ fastClock }) => fastClock)).toEqual(["c0", "c1"]);
    expect(files["transition.stil"]).not.toContain(`WaveformTable "at_speed"`);

    const slowBy = (gate: string, delay: number) =>
      icarus(
        files["scan.v"],
        files["transition_tb.v"],
        `defparam atspeed_testbench.dut.${gate}.DELAY = ${delay};`,
      );
    expect(icarus(files["scan.v"], files["stuck-at_tb.v"])).toContain("PASS");
    expect(slowBy("x0", 2.6)).toContain("PASS");
    for (const gate of ["x0", "x1", "x2"]) expect(slowBy(gate, 2.9), gate).toContain("FAIL");

    const graded = await flow.gradeTests(chip, files["transition.stil"], { model: "transition" });
    expect([graded.failures, graded.counts.detected]).toEqual([[], transition.counts.detected]);
  });

  test("refuses a launch by shift, unless its trigger is tied", async () => {
    const { verilog } = await flow.insertScan({ netlist: MAC, libraries, clockController: true });
    const written = async (ties) => {
      const chip = await flow.loadChip({ netlist: verilog, libraries, ties });
      return [
        ...flow.writeStil(chip, await flow.generateTests(chip, { model: "transition", launch: "shift" })),
      ].join("");
    };
    await expect(written({})).rejects.toThrow("`ties: test_trigger=0`");
    expect(await written({ test_trigger: 0 })).toContain("at_speed");
  });
});

describe("the demo board's player", () => {
  const netlist = `module tt_um_small (input [7:0] ui_in, uio_in, output [7:0] uo_out, uio_out, uio_oe, input ena, clk, rst_n);
    XOR2 x0 (.A(uio_in[7]), .B(q0), .Y(d0)); DFFR f0 (.CK(clk), .RN(rst_n), .D(d0), .Q(q0));
    INV i (.A(clk), .Y(late)); NAND2 g (.A(q0), .B(ena), .Y(d1)); DFF f1 (.CK(late), .D(d1), .Q(q1));
    NOR2 o (.A(q1), .B(ui_in[6]), .Y(y));
    assign uo_out = {y, 6'b0, q0}, uio_out = {7'b0, d1}, uio_oe = {6'b0, 1'b1, q1}; endmodule`;
  const preset = { netlist, preset: "tiny-tapeout", testMode: "ui_in[7]" };
  const flatOf = async (text: string) => (await flow.loadChip({ netlist: text, libraries })).flat;

  test.for([
    ["stuck-at.pins", {}],
    ["transition.pins", { clockController: true, period: 20 }],
  ])("passes a good chip with %s, and names where a bad one fails", async ([table, options]) => {
    const { files, chip } = await deliver({ ...preset, ...options });
    const { calls, playOn } = await demoBoard(files["player.py"], files[table]);
    expect(await playOn(chip.flat)).toEqual(["// PASS"]);
    expect(calls.some(([name, hertz]) => name === "pwm" && hertz === 50e6)).toBe(
      "clockController" in options,
    );

    const lines = await playOn(await flatOf(files["scan.v"].replace("XOR2 x0", "OR2 x0")));
    const cell = chip.scan.chains[0].cells.toReversed().findIndex(({ name }) => name === "f0");
    expect(lines.at(-1)).toBe(`// FAIL: ${lines.length - 1} mismatches`);
    expect(lines).toContainEqual(expect.stringMatching(`^\\d+ uo_out\\[0\\] ${cell} \\(exp=0, got=1\\)$`));
  });

  test("does not pass a table that is cut short", async () => {
    const { files } = await deliver(preset);
    await expect(demoBoard(files["player.py"], files["stuck-at.pins"].replace("end\n", ""))).rejects.toThrow(
      "cut short",
    );
  });

  test("is refused for tests that the board cannot apply", async () => {
    const { files, transition, chip } = await deliver(preset);
    expect(() => flow.writePinTable(chip, transition)).toThrow("a pin table has no timing");

    const untied = await flow.loadChip({ netlist: files["scan.v"], libraries });
    const tests = await flow.generateTests(untied, { model: "stuck-at" });
    expect(() => flow.writePlayer(untied, tests)).toThrow("`ties: ena=1`");
  });
});
