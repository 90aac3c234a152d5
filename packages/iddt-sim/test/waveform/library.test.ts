import { parseDesign, parseLiberty } from "@atspeed/netlist-io";
import { dataPath, needs } from "@atspeed/testing";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CurrentSimulator, libraryModel } from "../../src/index.js";
import { pairOf } from "./circuits.js";

function modelOf(library, verilog: string) {
  const { circuit, flat, instances } = parseDesign(verilog, { libraries: [library] });
  const model = libraryModel({ circuit, flat: flat!, instances: instances! })!;
  const simulator = new CurrentSimulator(circuit, model);
  return { ...model, chargeOn: (letters: string) => simulator.summarize(pairOf(letters)).charge };
}

const twoInverters = (cell: string, out: string) =>
  `module m (a, z); input a; output z; wire n; ${cell} g0 (.A(a), .${out}(n)); ${cell} g1 (.A(n), .${out}(z)); endmodule`;

/** In mV, ps and fF, so that a unit left out would show. An energy is then in fF times mV². */
const library = (power: string) =>
  parseLiberty(`library (l) {
    time_unit : "1ps"; voltage_unit : "1mV"; capacitive_load_unit (1, ff); nom_voltage : 900;
    power_lut_template (p) { variable_1 : input_transition_time; variable_2 : total_output_net_capacitance;
      index_1 ("0, 1000"); index_2 ("0, 10"); }
    cell (INV) { pin (A) { direction : input; capacitance : 10; }
      pin (Y) { direction : output; function : "!A";
        timing () { related_pin : A; cell_rise (scalar) { values ("50"); } cell_fall (scalar) { values ("50"); }
          rise_transition (scalar) { values ("12"); } fall_transition (scalar) { values ("12"); } }
        internal_power () { related_pin : A; ${power} } } } }`);

test.for([
  ["on the rising edge", "3e6, 3e6", "4e6, 4e6", "1e6, 1e6", "2e6, 2e6"],
  ["half on each edge", "3e6, 7.05e6", "4e6, 8.05e6", "1e6, -3.05e6", "2e6, -2.05e6"],
])("the charge is the load's and the tables', with the load booked %s", ([, ...rows]) => {
  const power = `rise_power (p) { values ("${rows[0]}", "${rows[1]}"); } fall_power (p) { values ("${rows[2]}", "${rows[3]}"); }`;
  const { technology, chargeOn, withoutPower } = modelOf(library(power), twoInverters("INV", "Y"));
  expect(technology).toMatchObject({ supplyVoltage: 0.9, inputCapacitance: 0.01, transitionTime: 0.02 });
  expect(withoutPower).toEqual([]);

  // One gate rises with 3 fJ and the other falls with 1 fJ. The load between them counts only when it rises.
  expect(chargeOn("F")).toBeCloseTo(0.01 * 0.9 + 0.004 / 0.9, 4);
  expect(chargeOn("R")).toBeCloseTo(0.004 / 0.9, 4);
});

test("a cell without power tables is named", () => {
  expect(modelOf(library(""), twoInverters("INV", "Y")).withoutPower).toEqual(["INV"]);
});

test("Nangate's inverters draw what their size says", (context) => {
  needs(context, "data");
  const nangate = parseLiberty(readFileSync(dataPath("liberty/nangate45_typ.lib.gz")));
  const [small, large] = ["INV_X1", "INV_X32"].map((cell) => modelOf(nangate, twoInverters(cell, "ZN")));
  expect(small.technology.supplyVoltage).toBe(1.1);
  // Read from the library: 1.70 fF at the second gate, and 1.9 fJ for the first one's rise.
  expect(small.chargeOn("F") / (0.0017 * 1.1 + 0.0019 / 1.1)).toBeCloseTo(1, 1);
  expect(large.chargeOn("F") / small.chargeOn("F")).toBeGreaterThan(25);
});
