import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@atspeed/circuit";
import type { Cell } from "@atspeed/design";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { decodeText } from "@atspeed/text";
import { expect, test } from "vitest";
import { parseLiberty } from "../src/index.js";
import { simulate } from "./model.js";

const STEPS = 600;
const text = (file: string) => decodeText(readFileSync(dataPath(file)));

/** Found in the text, so that a cell which the reader takes for plain logic is not missed. */
function specialCells(file: string) {
  const source = text(`liberty/${file}`);
  const library = parseLiberty(source);
  return source
    .split(/^\s*cell\s*\("?/m)
    .filter((body) => /^\s*((ff|latch|statetable)\s*\(|three_state\s*:)/m.test(body))
    .map((body) => ({
      cell: library.cell(/\w+/.exec(body)![0])!,
      stores: /^\s*(ff|latch|statetable)\s*\(/m.test(body),
    }));
}

test.for([
  ["sky130hd_tt.lib.gz", 82],
  ["nangate45_typ.lib.gz", 35],
  ["sg13g2_stdcell_typ_1p20V_25C.lib", 22],
] as const)("every sequential and tri-state cell of %s is described", ([file, count], context) => {
  needs(context, "data");
  const cells = specialCells(file);
  expect(cells).toHaveLength(count);
  for (const { cell, stores } of cells) {
    expect(cell.states, cell.name).toHaveLength(stores ? 1 : 0);
    expect(cell.outputs.length, cell.name).toBeGreaterThan(0);
    for (const { formula, floats } of cell.outputs)
      expect(formula && (stores || floats), cell.name).toBeTruthy();
  }
});

/** A random walk that changes one input at a time, as Verilog and as the outputs that we expect. */
function walk(cell: Cell, id: number) {
  const outputs = cell.outputs.map(({ pin }) => cell.pins[pin]);
  const inputs = cell.pins.filter((pin) => !outputs.includes(pin));
  const random = seededRandom(id + 1);
  const apply = simulate(cell);
  const levels = new Map<string, number>();
  const [steps, expected] = [[] as string[], [] as string[]];
  for (let step = 0; step < STEPS; step++) {
    const pin = inputs.at(step) ?? inputs[random.below(inputs.length)];
    // Resets are mostly left inactive, so that the clock gets its turn.
    const level = /SET_B$/.test(pin) ? Number(random.below(4) > 0) : 1 - (levels.get(pin) ?? 1);
    levels.set(pin, level);
    expected.push(apply({ [pin]: level }));
    steps.push(`${pin} = ${level}; #5 $display("${id} %b", {${outputs.join()}});`);
  }
  const verilog = `module walk${id}; reg ${inputs.join()}; wire ${outputs.join()};
    ${cell.name} u (${cell.pins.map((pin) => `.${pin}(${pin})`).join()});
    initial begin #5 ${steps.join("\n")} end endmodule`;
  return { verilog, expected };
}

test.for([
  ["sky130hd_tt.lib.gz", ["sky130_fd_sc_hd.v.gz"]],
  ["sg13g2_stdcell_typ_1p20V_25C.lib", ["sg13g2_udp.v", "sg13g2_stdcell.v"]],
] as const)("the cells of %s behave as the foundry's models do in Icarus", ([file, models], context) => {
  needs(context, "data", "iverilog");
  const cells = specialCells(file).map(({ cell }) => cell);
  const walks = cells.map(walk);
  const cwd = scratchFolder();
  // Icarus does not drive the delayed copies of pins that timing checks make.
  const model = models.map((name) =>
    text(`models/${name}`)
      .replace(/\bspecify\b[^]*?endspecify/g, "")
      .replace(/wire delayed_[^;]*;/g, "")
      .replace(/\bdelayed_/g, ""),
  );
  writeFileSync(
    join(cwd, "all.v"),
    ["`timescale 1ns/1ps", ...walks.map(({ verilog }) => verilog), ...model].join("\n"),
  );
  const tops = walks.map((_, id) => `-swalk${id}`);
  execFileSync("iverilog", ["-DFUNCTIONAL", "-DUNIT_DELAY=#1", ...tops, "-o", "all", "all.v"], { cwd });
  const lines = execFileSync("vvp", ["all"], { cwd, encoding: "utf8", maxBuffer: 2 ** 26 }).split("\n");

  walks.forEach(({ expected }, id) => {
    const theirs = lines.filter((line) => line.startsWith(`${id} `)).map((line) => line.split(" ")[1]);
    const known = [...expected.keys()].filter((step) => !expected[step].includes("x"));
    expect(known.length, cells[id].name).toBeGreaterThan(0.8 * STEPS);
    expect
      .soft(known.filter((step) => theirs[step] !== expected[step]).slice(0, 3), cells[id].name)
      .toEqual([]);
  });
});
