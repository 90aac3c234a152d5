import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseLiberty } from "../src/index.js";
import { simulate } from "./model.js";

const LIBRARY = `library (l) {
  UNIT = 0.5; TWICE = 2 * UNIT;
  default_intrinsic_rise : 3; default_intrinsic_fall : UNIT;
  type (pair) { bit_from : 1; bit_to : 0; }
  /* include_file (old.lib); */
  include_file (cells.lib);
  cell (LAST) { area : -(1 - 4) * TWICE / 2 + 1e-1; pin (Y) { function : "1"; } }
}`;
const CELLS = `cell (AND) {
    bus (A) { bus_type : pair; direction : input; }
    pin (B[1:0]) { direction : input; capacitance : UNIT * 3; }
    bus (Y) { bus_type : pair; direction : output; function : "A & B[1:0]";
      timing () { related_pin : "A"; } timing () { related_bus_pins : "B[1:0]"; } } }
  cell (ONE_HOT) { contention_condition : "S & T"; pin (S, T) { direction : input; }
    pin (Y) { direction : output; function : "S"; } }`;

const read = (
  text: string | Uint8Array = LIBRARY,
  content: string | Uint8Array = CELLS,
  file = "cells.lib",
) =>
  parseLiberty(text, {
    file: file === "cells.lib" ? "main.lib" : file,
    include: (name) => (name === "cells.lib" ? { file, content } : undefined),
  });

test("variables are worked out, and a pin with a function is an output", () => {
  expect([read().cell("LAST")!.area, read().cell("LAST")!.outputs.length]).toEqual([1.6, 1]);
  expect(read().cell("AND")!.timing!.capacitance[2]).toEqual([1.5, 1.5]);
  for (const variables of ["UNIT = TWICE;", "UNIT = 1; UNIT = 2;"])
    expect(() => read(LIBRARY.replace("UNIT = 0.5;", variables)).cell("LAST")).toThrow(
      /^main\.lib:7: area holds/,
    );
});

test("buses on a logic cell work bit for bit, in functions and in arcs", () => {
  const cell = read().cell("AND")!;
  expect(simulate(cell)({ "A[1]": 1, "A[0]": 1, "B[1]": 1, "B[0]": 0 })).toBe("10");

  const arcs = cell.timing!.arcs.filter(({ to }) => cell.pins[to] === "Y[0]");
  expect(arcs.map(({ from }) => cell.pins[from])).toEqual(["A[0]", "B[1]", "B[0]"]);
  expect(arcs[0].delay.map((table) => table!(0, 0))).toEqual([3, 0.5]);
});

test("the bits of a bus are named in the library's style", () => {
  const styled = read(
    LIBRARY.replace("type", 'bus_naming_style : "%s_%d"; type'),
    CELLS.replace("A & B[1:0]", "A_0"),
  );
  expect(styled.cell("AND")!.pins.slice(0, 2)).toEqual(["A_1", "A_0"]);
});

test("a cell that some inputs short is unknown", () => {
  expect(simulate(read().cell("ONE_HOT")!)({ S: 1, T: 1 })).toBe("x");
});

test("an included file is read in its place, and errors name it", () => {
  expect(read().cellNames).toEqual(["AND", "ONE_HOT", "LAST"]);
  expect(() => read(LIBRARY, CELLS.replace('"S";', '"Q";')).cell("ONE_HOT")).toThrow(/^cells\.lib:7: /);
  expect(() => read(LIBRARY, "\ninclude_file (cells.lib);")).toThrow(/^cells\.lib:2: .*includes another/);
  expect(() => parseLiberty(LIBRARY, { file: "main.lib" })).toThrow(
    /^main\.lib:6: the included file "cells.lib"/,
  );
});

test("a damaged library with variables and an included file is read, or refused with a place", () => {
  const readAll = (bytes: Uint8Array, file: string) => {
    const library = read(bytes, CELLS, file);
    return library.cellNames.map((name) => library.cell(name)!.timing);
  };
  expect(fuzz(LIBRARY, readAll, { rounds: 300 })).toBeGreaterThan(0.25);
});
