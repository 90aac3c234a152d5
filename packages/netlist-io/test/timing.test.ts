import { needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import {
  CircuitNames,
  decodeText,
  estimateDelays,
  parseDesign,
  parseSdf,
  type SdfOptions,
} from "../src/index.js";
import {
  data,
  dataLibrary,
  design,
  fixture,
  longest,
  NANGATE,
  refusal,
  SKY130,
  small,
  workshop,
} from "./helpers.js";

/** Per flip-flop, OpenSTA's longest path to it from a flip-flop, setup included, under one ideal clock. */
function openSta(files: Record<string, string>, top: string, clockPins: string[]) {
  const reports = clockPins.map(
    (pin) =>
      `report_checks -from [get_pins */${pin}] -to [all_registers -data_pins] -group_count 999 -digits 5 -fields input_pins`,
  );
  const script = `read_liberty cells.lib\nread_verilog top.v\nlink_design ${top}\n${files["top.sdf"] ? "read_sdf top.sdf" : ""}
    create_clock -name c -period 100 [all_registers -clock_pins]
    ${reports.join("; ")}`;
  const report = workshop({ ...files, "run.tcl": script }).run("sta", "-no_splash", "-exit", "run.tcl");
  const times = new Map<string, number>();
  for (const path of report.split("Startpoint").slice(1)) {
    const [start, arrival, setup] = [
      /(\S+) [v^] \S+\/C/,
      /(\S+)\s+data arrival/,
      /(\S+)\s+\S+\s+library setup/,
    ].map((pattern) => Number(pattern.exec(path)![1]));
    const end = `${/Endpoint: (\S+)/.exec(path)![1]}/D`;
    times.set(end, Math.max(times.get(end) ?? 0, arrival - start - setup));
  }
  return times;
}

test.for([
  ["SDF", "caravel/caravel_clocking", ["CLK", "CLK_N"], 0.001],
  ["Liberty tables", "opensta/gcd_sky130hd", ["CLK"], 0.02],
] as const)(
  "register-to-register delays from %s agree with OpenSTA",
  ([source, name, clockPins, tolerance], context) => {
    needs(context, "data", "sta");
    const files: Record<string, string> = {
      "cells.lib": decodeText(data(SKY130)).replace(/default_wire_load.*/g, ""),
      "top.v": decodeText(data(`flows/${name}.v`)),
      ...(source === "SDF" && { "top.sdf": decodeText(data(`flows/${name}.tt.sdf`)) }),
    };
    const found = parseDesign(files["top.v"], { libraries: [dataLibrary(SKY130)] });
    const { circuit } = found;
    const onWarning = (message: string) => expect(message).toMatch(/a faster IOPATH replaces/);
    const delays =
      source === "SDF"
        ? parseSdf(files["top.sdf"], found, { onWarning }).delays
        : estimateDelays(found, { onWarning })!;
    const names = new CircuitNames(circuit);
    const ours = longest(circuit, delays, (net) => net >= circuit.inputCount)
      .map((time, end) => [names.endpoint(end), time] as const)
      .filter(([, time], end) => end >= circuit.outputCount && time > -Infinity);
    const theirs = openSta(files, circuit.name, [...clockPins]);
    expect(ours.map(([end]) => end).sort()).toEqual([...theirs.keys()].sort());
    for (const [end, time] of ours) expect(Math.abs(time - theirs.get(end)!), end).toBeLessThan(tolerance);
  },
);

test.for([
  ["kyupy/b15_2ig.v.gz", "kyupy/b15_2ig.sdf.gz", "flows/kyupy/b15_cell_functions.lib"],
  ["kyupy/gates.v", "kyupy/gates.sdf", NANGATE],
  ["opensta/example1.v", "opensta/example1.sdf", NANGATE],
])("%s takes all of its SDF", ([netlist, sdf, library], context) => {
  needs(context, "data");
  const found = parseDesign(data(`flows/${netlist}`), { libraries: [dataLibrary(library)] });
  const { delays, unmatched } = parseSdf(data(`flows/${sdf}`), found, {
    onWarning: (message) => expect.fail(message),
  });
  expect(unmatched).toEqual([]);
  expect(Math.min(...longest(found.circuit, delays).filter(Number.isFinite))).toBeGreaterThan(0);
});

test("tables are read in their own units and order, and extended past their ends", () => {
  const found = design(
    "input a, output y",
    "INV u (.A(a), .Y(m)); INV v (.A(m), .Y(n)); INV w (.A(n), .Y(y));",
  );
  // A rise takes 10 ps, 5 ps per fF, and a tenth of the 200 ps fall before it. A fall takes 7 ps.
  expect(longest(found.circuit, estimateDelays(found)!)[0]).toBeCloseTo(0.057, 9);
  expect([...estimateDelays(found)!.pins.rise].map((time) => Math.round(1000 * time))).toEqual([20, 40, 30]);
  expect(estimateDelays(design("input a, output y", "BUF u (.A(a), .Y(y));"))).toBeUndefined();
});

const SDF = String(fixture("small.sdf"));

/** The length of the one path through these points, in the SDF's unit. */
function length(points: [string, boolean?][], options?: SdfOptions) {
  const found = small();
  const { delays } = parseSdf(SDF, found, options);
  const [fault] = new CircuitNames(found.circuit).route(points.map(([name, rising]) => ({ name, rising })));
  let { rising } = fault;
  const edge = () => (rising ? "rise" : "fall");
  let sum = delays.sources[edge()][fault.source];
  for (const pin of fault.pins) {
    if (found.circuit.kind[found.circuit.pinGate[pin]] % 2 === 0) rising = !rising;
    sum += delays.pins[edge()][pin];
  }
  return Math.round(10 * (sum + delays.endpoints[edge()][fault.endpoint]));
}

test("each kind of SDF entry reaches the paths that it belongs to", () => {
  expect(length([["r/QN", false], ["u.m/Y", true], ["o/Y"], ["r/D"]])).toBe(60 + 300 + 1 + 2000 - 1);
  expect(length([["r/QN", true], ["u.m/Y", false], ["o/Y"], ["r/D"]], { corner: "min" })).toBe(
    30 + 200 + 2 + 3000 + 5,
  );
  expect(length([["r/Q", true], ["u.m/Y"], ["o/Y"], ["y"]])).toBe(10 + 2 + 1 + 2000 + 3);
});

test("SDF that does not fit is reported, and refused if little of it does", () => {
  const warnings: string[] = [];
  const read = (text: string) =>
    parseSdf(text, small(), { file: "t.sdf", onWarning: (message) => warnings.push(message) });
  expect(read(SDF.replace("INSTANCE r", "INSTANCE gone").replace("o.A", "o.B")).unmatched).toEqual([
    't.sdf:2: no wire runs from "u\\\\.m.Y" to "o.B"',
    't.sdf:3: there is no instance "gone" of "DFF"',
  ]);
  expect(warnings.at(-1)).toContain("missing for 1 instance, and taken as 0: r");
  expect(refusal(() => read(SDF.replace(/CELLTYPE "/g, "$&X").replace(/ o\./g, " p.")))).toMatch(
    /^t\.sdf:2: .*do not fit/,
  );
  expect(refusal(() => read(SDF.slice(0, 300)))).toMatch(/^t\.sdf:4: the file ends/);
  expect(refusal(() => read(SDF.replace("(10)", "(ten)")))).toMatch(/^t\.sdf:3: "ten" is not a time/);
});
