// The charge of chains of library cells against the library's power tables, which are read here by separate code.
import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { loadChip, simulateCurrent } from "@atspeed/flow";
import type { Context } from "../context.js";
import type { Row } from "../suite.js";

const NANGATE = "liberty/nangate45_typ.lib.gz";
const SKY130 = "liberty/sky130hd_tt.lib.gz";
const CHAINS = [
  [NANGATE, "INV_X1", "ZN"],
  [NANGATE, "INV_X32", "ZN"],
  [NANGATE, "BUF_X4", "Z"],
  [SKY130, "sky130_fd_sc_hd__inv_1", "Y"],
  [SKY130, "sky130_fd_sc_hd__inv_16", "Y"],
  [SKY130, "sky130_fd_sc_hd__buf_4", "X"],
] as const;
const STAGES = 8;
const TOLERANCE = 0.05;

function chainOf(cell: string, output: string): string {
  const nets = Array.from({ length: STAGES + 1 }, (_, at) => `n${at}`);
  const stages = nets.slice(1).map((net, at) => `${cell} g${at} (.A(${nets[at]}), .${output}(${net}));`);
  const ports = `module chain (n0, n${STAGES});\ninput n0;\noutput n${STAGES};`;
  return [ports, `wire ${nets.slice(1, -1).join(", ")};`, ...stages, "endmodule\n"].join("\n");
}

/** The first table of this name in a cell's text, by transition time and load. */
function tableIn(cell: string, name: string): (slew: number, load: number) => number {
  const body = new RegExp(`\\b${name}\\s*\\([^{]*\\{([^}]*)`).exec(cell)![1];
  const [slews, loads, ...rows] = Array.from(body.matchAll(/"([^"]*)"/g), ([, row]) =>
    row.split(",").map(Number),
  );
  const along = (points: number[], at: number, valueAt: (index: number) => number): number => {
    const low = Math.max(
      0,
      points.slice(0, -1).findLastIndex((point) => point <= at),
    );
    const share = (at - points[low]) / (points[low + 1] - points[low]);
    return valueAt(low) * (1 - share) + valueAt(low + 1) * share;
  };
  return (slew, load) => along(slews, slew, (row) => along(loads, load, (column) => rows[row][column]));
}

/** In pJ, for a rise and a fall of every net. The input is ideal, and the output has no load. */
function energyByTables(library: string, name: string): number {
  const cell = library.slice(library.search(new RegExp(`cell \\("?${name}"?\\)`)));
  const numberIn = (text: string, key: string): number =>
    Number(new RegExp(`${key}\\s*:\\s*([\\d.]+)`).exec(text)![1]);
  const [volts, capacitance] = [numberIn(library, "nom_voltage"), numberIn(cell, "rise_capacitance")];
  const both = (kind: string, slew: number, load: number): number =>
    tableIn(cell, `rise_${kind}`)(slew, load) + tableIn(cell, `fall_${kind}`)(slew, load);

  let [slew, energy] = [0, 0];
  for (let stage = 1; stage <= STAGES; stage++) {
    const load = stage < STAGES ? capacitance : 0;
    energy += both("power", slew, load) + load * volts ** 2;
    slew = both("transition", slew, load) / 2;
  }
  return /capacitive_load_unit\s*\(1,ff/.test(library) ? energy / 1000 : energy;
}

export async function* libraryRows({ data }: Context): AsyncIterable<Row> {
  for (const [file, item, output] of CHAINS) {
    const library = gunzipSync(await readFile(await data.path(file))).toString();
    const reference = energyByTables(library, item);

    const netlist = chainOf(item, output);
    const chip = await loadChip({ netlist, libraries: [library] });
    const currents = await simulateCurrent(chip, "inputs n0\n0 1\n1 0\n");
    const { supplyVoltage } = currents.summary().json.technology as { supplyVoltage: number };
    const ours = supplyVoltage * currents.pulses.reduce((sum, { charge }) => sum + charge, 0);

    const error = ours / reference - 1;
    yield {
      item,
      measure: `pJ for a rise and a fall through ${STAGES} cells`,
      reference: reference.toPrecision(4),
      ours: `${ours.toPrecision(4)} (${(100 * error).toFixed(1)}%)`,
      verdict: Math.abs(error) <= TOLERANCE ? "reproduced" : "differs",
    };
  }
}
