import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { flatten, Netlist } from "@atspeed/design";
import { CellChooser } from "@atspeed/design/mapping";
import { parseLiberty, writeModules } from "@atspeed/netlist-io";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { addBistCells, addMultiplierCells, bistVerilog, buildMultiplier, Field, multiplierTests, toTheEnd } from "../src/index.js";

// The second needs thirteen vectors.
test.for([
  ["0x11B", "complete"],
  ["x^6+x^5+x^4+x^2+1", "published"],
] as const)("%s in cells survives synthesis, and its self-test acts as the RTL one", ([polynomial, labelling], context) => {
  needs(context, "data", "iverilog", "yosys");
  const cwd = scratchFolder();
  const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
  const liberty = gunzipSync(readFileSync(dataPath("liberty/nangate45_typ.lib.gz")));
  const libraries = [parseLiberty(liberty)];
  const multiplier = buildMultiplier(new Field(polynomial), { labelling });
  const tests = multiplierTests(multiplier);
  const [netlist, chooser] = [new Netlist(), new CellChooser(libraries)];
  toTheEnd(addMultiplierCells(netlist, multiplier, chooser));
  const { name } = addBistCells(netlist, multiplier, tests, chooser);

  // Yosys knows what is inside the cells, and is told to flatten them.
  writeFileSync(join(cwd, "cells.lib"), liberty);
  writeFileSync(join(cwd, "design.v"), writeModules(netlist));
  const script = `read_liberty -ignore_miss_func cells.lib; read_verilog design.v; synth -flatten -top ${name}`;
  run("yosys", "-q", "-p", `${script}; write_verilog -noattr kept.v`);
  const types = (text: string) => text.match(/\b[A-Z0-9]+_X\d+(?= \S+ +\()/g)!.sort();
  expect(types(readFileSync(join(cwd, "kept.v"), "utf8"))).toEqual(flatten(netlist, { libraries }).cells.filter(({ area }) => area).map((cell) => cell.name).sort());

  run("yosys", "-q", "-p", `read_liberty -ignore_miss_func cells.lib; read_verilog design.v; hierarchy -top ${name}; write_verilog -noattr models.v`);
  const { m } = multiplier.field;
  const bench = `module bench;
    reg clock = 0, reset = 1, start = 0;
    reg [${m - 1}:0] a, b;
    wire [${m + 2}:0] ours, theirs;
    integer differ = 0, passed = 0, failed = 0;
    ${name} cells (clock, reset, start, a, b, ours[${m + 2}:3], ours[2], ours[1], ours[0]);
    rtl rtl (clock, reset, start, a, b, theirs[${m + 2}:3], theirs[2], theirs[1], theirs[0]);
    task cycles; repeat (400) begin
      #1 clock = 1; #1 clock = 0;
      reset = $random % 50 == 0; start = $random % 6 == 0; a = $random; b = $random;
      #1 differ = differ + (ours !== theirs); passed = passed + ours[0]; failed = failed + (ours[1:0] == 2);
    end endtask
    initial begin
      a = 0; b = 0; cycles; $write("%0d %0d %0d ", differ, passed > 0, failed);
      force cells.multiplier.p1_2 = 0; force rtl.multiplier.p1_2 = 0;
      cycles; $write("%0d %0d", differ, failed > 0);
    end
  endmodule\n`;
  writeFileSync(join(cwd, "bench.v"), bistVerilog(multiplier, tests).replace(name, "rtl") + bench);
  run("iverilog", "-s", "bench", "-o", "bench", "bench.v", "models.v");
  expect(run("vvp", "bench").trim()).toBe("0 1 0 0 1");
});
