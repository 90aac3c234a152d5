import { CircuitBuilder, NetKind } from "@atspeed/circuit";
import { needs, randomCircuit } from "@atspeed/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatOfFileName, parseNetlist, writeNetlist } from "../src/index.js";
import { data, pathFaults, sourceNames, truth, workshop } from "./helpers.js";

const FORMATS = ["bench", "verilog", "blif", "aiger", "aiger-ascii"] as const;

test.for(FORMATS)("random circuits come back from %s with their names and functions", (format) => {
  const property = fc.property(fc.nat(), (seed) => {
    const circuit = randomCircuit(seed, { unknowns: format === "bench" || format === "verilog" });
    const back = parseNetlist(writeNetlist(circuit, { format, gzip: seed % 8 === 0 }));
    expect(sourceNames(back)).toEqual(sourceNames(circuit));
    expect(back.outputNames).toEqual(circuit.outputNames);
    expect(truth(back)).toEqual(truth(circuit));
    if (!format.startsWith("aiger")) expect(pathFaults(back)).toBe(pathFaults(circuit));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

function awkward() {
  const names = [
    "a b",
    "a_b",
    "module",
    "x);$finish;//",
    "`ifdef",
    "#c",
    "1GAT(0)",
    "d[3]",
    "e\\",
    "größe",
    "clock",
    '"\n.end',
  ];
  const builder = new CircuitBuilder({ name: "end module\n" });
  names.slice(1).forEach((name) => builder.input(name));
  builder.flipFlop(names[0], "y").gate(NetKind.Xnor, "y", names).gate(NetKind.Not, "z", ["y"]);
  return builder.output("z", { net: "y" }).output("module").output("a b").output("w", { net: "z" }).build();
}

test.for(FORMATS)("names stay names in %s", (format) => {
  const warnings: string[] = [];
  const back = parseNetlist(
    writeNetlist(awkward(), { format, onWarning: (message) => warnings.push(message) }),
  );
  expect(truth(back)).toEqual(truth(awkward()));
  expect(sourceNames(back)).toEqual(expect.arrayContaining(["a_b", "d[3]", "größe", "clock"]));
  expect(warnings.join()).toContain('"a b" to a_b_1');
});

test("Icarus accepts the Verilog, whatever the names", (context) => {
  needs(context, "iverilog");
  const { run } = workshop({ "a.v": writeNetlist(awkward(), { format: "verilog" }) });
  expect(run("iverilog", "-g2012", "a.v")).toBe("");
});

test("a format without unknowns says that they become inputs", () => {
  const circuit = new CircuitBuilder().unknown("u").output("u").build();
  const warnings: string[] = [];
  expect(
    parseNetlist(writeNetlist(circuit, { format: "blif", onWarning: (text) => warnings.push(text) }))
      .inputCount,
  ).toBe(1);
  expect(warnings).toEqual([expect.stringContaining("become inputs")]);
});

test.for([
  ...[
    "iscas85/bench/c432.bench",
    "iscas85/bench/c1908.bench",
    "iscas85/bench/c2670.bench",
    "iscas89/bench/s1423.bench",
  ],
  ...[
    "epfl/ctrl.v",
    "mcnc/z4ml.blif",
    "epfl/int2float.aig",
    "epfl/adder.blif",
    "mcnc/alu2.blif",
    "mcnc/C432.blif",
    "mcnc/mult16a.blif",
  ],
])("ABC finds every conversion of %s equivalent to it", (file, context) => {
  needs(context, "data", "berkeley-abc");
  const circuit = parseNetlist(data(file));
  const source = `source.${file.split(".")[1]}`;
  // The clock port that Verilog needs is one input more.
  const names = ["a.bench", "a.blif", "a.aig", ...(circuit.flipFlopCount > 0 ? [] : ["a.v"])];
  const written = names.map((name) => [name, writeNetlist(circuit, { format: formatOfFileName(name)! })]);
  const { run } = workshop({ [source]: data(file), ...Object.fromEntries(written) });
  const report = run("berkeley-abc", "-c", names.map((name) => `cec -n ${source} ${name}`).join("; "));
  expect(report.match(/Networks are equivalent/g), report).toHaveLength(names.length);
});

test("ABC finds sequential Verilog equivalent to its source with a clock port", (context) => {
  needs(context, "data", "berkeley-abc");
  const source = String(data("iscas89/bench/s1423.bench"));
  const { run } = workshop({
    "source.bench": `INPUT(clock)\n${source}`,
    "a.v": writeNetlist(parseNetlist(source), { format: "verilog" }),
  });
  expect(run("berkeley-abc", "-c", "cec -n source.bench a.v")).toContain("Networks are equivalent");
});
