import { readdirSync } from "node:fs";
import { countLines } from "@atspeed/circuit";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { decodeText, parseDesign, parseNetlist } from "../src/index.js";
import { data, dataLibrary, fixture, NANGATE, pathFaults, refusal, SKY130, tsvRows } from "./helpers.js";

const counts = new Map(tsvRows("counts.tsv").map(([name, ...row]) => [name, row]));
const DIFFER_FROM_BENCH = ["c2670", "c7552", "s9234", "s13207", "s15850", "s38584"];

test("every benchmark netlist loads, and has its known counts", (context) => {
  needs(context, "data");
  const checked = new Set<string>();
  for (const folder of ["iscas85", "iscas89", "itc99", "epfl", "mcnc"]) {
    for (const file of readdirSync(dataPath(folder), { recursive: true, encoding: "utf8" })) {
      const [, name, extension] = /([^/]+)\.(bench|v|blif|aig)$/.exec(file) ?? [];
      if (!name) continue;
      const circuit = parseNetlist(data(`${folder}/${file}`), { file });
      expect(circuit.outputCount, file).toBeGreaterThan(0);
      if (
        !counts.has(name) ||
        !(extension === "bench" || (extension === "v" && !DIFFER_FROM_BENCH.includes(name)))
      )
        continue;
      const { inputCount, outputCount, flipFlopCount, netCount, firstGate } = circuit;
      const found = [
        inputCount,
        outputCount,
        flipFlopCount,
        netCount - firstGate,
        pathFaults(circuit),
        2 * countLines(circuit),
      ];
      expect(found.map(String), file).toEqual(counts.get(name));
      checked.add(name);
    }
  }
  expect(checked.size).toBe(counts.size);
});

test.for(tsvRows("inputs/outcomes.tsv"))(
  "%s has its listed outcome",
  ([file, liberty, exit, faults, word], context) => {
    if (liberty !== "-") needs(context, "data");
    const libraries = liberty === "-" ? [] : [dataLibrary(`liberty/${liberty}`)];
    const read = () => parseNetlist(fixture(`inputs/${file}`), { file, libraries });
    if (exit === "0") expect(String(pathFaults(read()))).toBe(faults);
    else expect(refusal(read)).toContain(word);
  },
);

test.for(["s27", "s510", "s1196", "s5378"])(
  "%s in scan cells has the paths of its .bench form",
  (name, context) => {
    needs(context, "data");
    const options = { libraries: [dataLibrary(NANGATE)], cellAliases: new Map([["BUF_X3", "BUF_X2"]]) };
    const { circuit } = parseDesign(data(`flows/fan_atpg/${name}.v`), options);
    expect(String(pathFaults(circuit))).toBe(counts.get(name)![4]);
    expect(circuit.scanChains.map((chain) => chain.cells.length)).toEqual([circuit.flipFlopCount]);
  },
);

test("the chain of b15 is the one that its STIL file lists", (context) => {
  needs(context, "data");
  const libraries = [dataLibrary("flows/kyupy/b15_cell_functions.lib")];
  const { scan } = parseDesign(data("flows/kyupy/b15_2ig.v.gz"), { libraries });
  const listed = /ScanCells([^;]*);/.exec(decodeText(data("flows/kyupy/b15_2ig.tf_nf.stil.gz")))![1];
  const cells = scan!.chains[0].cells.map(({ name, inverted }) => `${inverted ? "!" : ""}"b15.${name}.SI"`);
  expect(cells.join("")).toBe(listed.replace(/\s/g, ""));
  expect(
    scan!.ports.filter((port) => port.role !== "data").map(({ name, role, value }) => [name, role, value]),
  ).toEqual([
    ["CLOCK", "clock", 0],
    ["RESET", "reset", 0],
    ["test_se", "scan-enable", 0],
    ["test_si000", "scan-in", undefined],
    ["test_so000", "scan-out", undefined],
  ]);
});

test("a placed design's physical cells make one line", (context) => {
  needs(context, "data");
  const { notes } = parseDesign(data("flows/caravel/caravel_clocking.v"), {
    libraries: [dataLibrary(SKY130)],
  });
  expect(notes.filter((note) => note.includes("physical-only"))).toHaveLength(1);
});
