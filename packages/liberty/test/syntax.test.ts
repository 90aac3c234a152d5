import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseLiberty } from "../src/index.js";

const LIBRARY = `library (tests) {
  time_unit : "1ps"; capacitive_load_unit (1, ff); SUPPLY = 1.2; default_input_pin_cap : 3;
  type (two) { bit_width : 2; bit_from : 1; bit_to : 0; }
  lu_table_template (by_load) { variable_1 : total_output_net_capacitance; index_1 ("0, 10"); }
  cell (INV) {
    pin (A) { direction : input; }
    pin (Y) { direction : output; function : "A'";
      timing () { related_pin : "A"; cell_rise (by_load) { values ("10, 60"); } } }
  }
  cell (BANK) {
    latch_bank (IQ, IQN, 2) { enable : "G"; data_in : "D"; clear : "!RN"; }
    pin (G, RN) { direction : input; }
    bundle (D) { members (D0, D1); direction : input; }
    bus (Q) { bus_type : two; direction : output; pin (Q[1:0]) { function : "IQ"; three_state : "RN"; } }
  }
  cell (TABLE) {
    statetable ("D C", "M S") { table : "L/H R : - - : L/H N, - ~R : L/H - : N L/H"; }
    pin (A, CK) { direction : input; }
    pin (Q) { direction : output; internal_node : "M"; input_map : "A CK"; }
  }
}`;

function readAll(source: string | Uint8Array) {
  const library = parseLiberty(source, { file: "c.lib" });
  // The copy reads the timing tables too.
  return library.cellNames.map((name) => ({ ...library.cell(name)! }));
}

test("tables and loads come in ns and pF, with the library's default load", () => {
  const { arcs, capacitance } = readAll(LIBRARY)[0].timing!;
  expect(arcs[0].delay[0]!(0, 0.02)).toBeCloseTo(0.11, 9);
  expect(capacitance).toEqual([
    [0.003, 0.003],
    [0, 0],
  ]);
});

test("damaged libraries are refused with their line", () => {
  expect(() => readAll(LIBRARY.slice(0, LIBRARY.indexOf("timing ()")))).toThrow(
    /^c\.lib:7: the file ends inside cell "INV"/,
  );
  expect(() => readAll(LIBRARY.replace(`"A'"`, `"B'"`))).toThrow(/^c\.lib:7: .*names "B".*`blackBoxes: INV`/);
  expect(() => readAll(LIBRARY.replace("10, 60", "10"))).toThrow(/^c\.lib:8: .*1 values/);
  expect(() => readAll(LIBRARY.replace("IQN, 2", "IQN, 1e9"))).toThrow(/^c\.lib:11: .*1024 bits/);
  expect(() => readAll("module top;")).toThrow(/^c\.lib:1: /);
});

test("a damaged library is read, or refused with a place", () => {
  const read = (bytes: Uint8Array) => {
    const library = parseLiberty(bytes, { file: "damaged" });
    for (const name of library.cellNames) library.cell(name);
  };
  expect(fuzz(LIBRARY, read, { rounds: 1000, wholeFile: /gzip/ })).toBeGreaterThan(0.25);
});
