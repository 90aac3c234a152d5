import { expect, test } from "vitest";
import { parseLiberty } from "../src/index.js";
import { cells, design, truth } from "./helpers.js";

const weak = parseLiberty(`library (weak) {
  cell (PULL) { pin (Z) { direction : output; function : "1"; driver_type : pull_up; } }
  cell (SOFT) { pin (A) { direction : input; } pin (Z) { direction : output; function : "!A"; driver_type : resistive; } }
  cell (KEEP) { pin (Z) { direction : inout; function : "Z"; driver_type : bus_hold; } }
  cell (HOLD) { pin (Z) { direction : inout; function : "Z"; driver_type : bus_hold; three_state : "1"; } }
}`);

test.for([
  ["buf (highz1, strong0) (y, a); buf (highz1, strong0) (y, b); pullup (y);", "0001"],
  ["buf (highz1, strong0) (y, a);", "0x0x"],
  ["tri0 n; assign n = b ? a : 1'bz; not (y, n);", "1110"],
  ["TBUF t (.A(a), .E(b), .Y(y)); PULL p (.Z(y));", "1101"],
  ["TBUF t (.A(a), .E(b), .Y(y)); SOFT s (.A(a), .Z(y));", "1001"],
  ["INV i (.A(a), .Y(y)); PULL p (.Z(y)); KEEP k (.Z(y)); HOLD h (.Z(y));", "1010"],
  ["TBUF t (.A(a), .E(b), .Y(y)); KEEP k (.Z(y));", "xx01"],
])("in the circuit, the stronger driver wins: %s", ([body, expected]) => {
  const { circuit } = design("input a, b, output y", body, { libraries: [cells, weak] });
  expect(truth(circuit)).toEqual([expected]);
});
