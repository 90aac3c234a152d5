import { readdirSync } from "node:fs";
import { evaluate, InputError, seededRandom } from "@atspeed/circuit";
import type { Cell, CellLibrary } from "@atspeed/design";
import { combine, constant, type Formula, input, not, substitute, TruthTables } from "@atspeed/design/logic";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseCellModels, parseDesign } from "../src/index.js";
import { data, dataLibrary, SKY130, sourceNames } from "./helpers.js";

const loaded = new Map<string, CellLibrary>();
function models(files: string) {
  const read = () =>
    parseCellModels(files.split(" ").map((file) => ({ file, content: data(`models/${file}`) })));
  if (!loaded.has(files)) loaded.set(files, read());
  return loaded.get(files)!;
}

/** All that a cell does, as truth tables over its pins by name. */
function behaviour({ pins, states, outputs }: Cell) {
  const names = [...pins].sort();
  const tables = new TruthTables(pins.length + states.length);
  const table = (formula?: Formula) =>
    formula && tables.of(substitute(formula, (at) => input(at < pins.length ? names.indexOf(pins[at]) : at)));
  // While set and clear act together, a model shows what a simulator should do, and Liberty what the cell does.
  const unforced = combine(
    "and",
    states.map(({ clear, preset }) => not(combine("and", [clear, preset]))),
  );

  return {
    names,
    outputs: Object.fromEntries(
      outputs.map(({ pin, formula, floats = constant(0) }) => [
        pins[pin],
        [table(formula && combine("and", [formula, not(floats), unforced])), table(floats)],
      ]),
    ),
    states: states.map(({ kind, data, clock, clear, preset, scan }) => ({
      kind,
      tables: [data, clock, clear, preset].map(table),
      scan: scan && [pins[scan.enablePin], scan.shiftsAt, pins[scan.inPin]],
    })),
  };
}

const WITHOUT_MODEL = ["sky130_fd_sc_hd__lpflow_bleeder_1", "sky130_fd_sc_hd__macro_sparecell"];

test.for([
  [SKY130, "sky130_fd_sc_hd.v.gz", WITHOUT_MODEL],
  [SKY130, "sky130_fd_sc_hd_power.v.gz", WITHOUT_MODEL],
  ["liberty/sg13g2_stdcell_typ_1p20V_25C.lib", "sg13g2_stdcell.v sg13g2_udp.v", []],
] as const)("the cells of %s are those of the models %s", ([liberty, files, exceptions], context) => {
  needs(context, "data");
  const library = dataLibrary(liberty);
  const differing = library.cellNames.filter((name) => {
    const cells = [library.cell(name), models(files).cell(name)];
    const [one, other] = cells.map(
      (cell) =>
        cell &&
        JSON.stringify(behaviour(cell), (_, value) =>
          typeof value === "bigint" ? value.toString(16) : value,
        ),
    );
    return one !== other;
  });
  expect(differing).toEqual(exceptions);
  for (const name of exceptions) expect(models(files).cell(name)).toBeUndefined();
});

const SOME_CHIPS = [
  "tt_um_frq_divider.v",
  "tt_um_MichaelBell_latch_mem.v",
  "tt_um_dlmiles_poc_fskmodem_hdlctrx.v",
];

test("a Tiny Tapeout design is the same circuit with sky130's models as with its Liberty file", (context) => {
  needs(context, "data");
  const all = readdirSync(dataPath("chips/tinytapeout")).filter((name) => name.endsWith(".v"));
  let compared = 0;
  for (const name of process.env.ATSPEED_ALL_CHIPS ? all : SOME_CHIPS) {
    const [liberty, modelled] = [dataLibrary(SKY130), models("sky130_fd_sc_hd_power.v.gz")].map((library) => {
      try {
        return parseDesign(data(`chips/tinytapeout/${name}`), { libraries: [library] }).circuit;
      } catch (error) {
        if (error instanceof InputError && library === dataLibrary(SKY130)) return undefined;
        throw error;
      }
    });
    if (!liberty || !modelled) continue;

    expect([sourceNames(modelled), modelled.outputNames], name).toEqual([
      sourceNames(liberty),
      liberty.outputNames,
    ]);
    const random = seededRandom(1);
    for (let round = 0; round < 100; round++) {
      const vector = Array.from({ length: liberty.sourceCount }, () => random.below(2));
      const [one, other] = [liberty, modelled].map((circuit) => {
        const values = evaluate(circuit, vector);
        return Array.from(circuit.endpoints, (net) => values[net]).join("");
      });
      expect(other, name).toBe(one);
    }
    compared++;
  }
  expect(compared).toBe(process.env.ATSPEED_ALL_CHIPS ? all.length : SOME_CHIPS.length);
});
