import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, scratch } from "./cli.js";

function chain(files: Record<string, string | Uint8Array> = {}) {
  const path = scratch({
    "chain.bench": "INPUT(a)\nOUTPUT(e)\nb = NOT(a)\nc = NOT(b)\nd = NOT(c)\ne = NOT(d)\n",
    "chain.pat": "inputs a\n0 0\n0 1\n",
    ...files,
  });
  return { path, command: ["iddt", path("chain.bench"), path("chain.pat"), "--jobs", "1"] };
}

test("gives each pair's faults, pulse width and charge, under the user's technology and delays", () => {
  const { path, command } = chain({ "t.json": '{"outputCapacitance": 0.006}', delays: "# ns\nc 1.05 9\n" });
  const model = ["--technology", path("t.json"), "--gate-delays", path("delays")];
  const [quiet, rising] = atspeedJson(...command, ...model, "--list-faults").pairs;
  expect(quiet).toMatchObject({ pair: 1, detected: "0", pulseWidth: 0, charge: 0 });
  expect(rising.detectedFaults).toEqual([
    "b slow to fall",
    "c slow to rise",
    "d slow to fall",
    "e slow to rise",
  ]);
  expect(rising.charge).toBeCloseTo(5 * 0.0125 * 0.1 + 2 * 0.01 * 1.8, 10);
  expect(rising.pulseWidth).toBeCloseTo(1.25, 2);
});

test("counts the paths that a pair detects, those that stop short included", () => {
  const { pairs } = atspeedJson(...chain().command, "--model", "iddt-path");
  expect(pairs).toMatchObject([{ detected: "0" }, { detected: "4" }]);
});

test("injects an open, draws the pair that shows it, and judges that waveform as a measurement", () => {
  const { path, command } = chain();
  const outputs = ["w.csv", "w.vcd", "w.svg"].flatMap((name) => ["-o", path(name)]);
  const { pairs, shownPair } = atspeedJson(...command, "--open", "c/in1", "--resistance", "100k", ...outputs);
  expect(shownPair).toBe(2);
  expect(pairs[1].faulty.charge - pairs[1].charge).toBeCloseTo(0.0125 * 2.2 * 0.4, 10);
  expect(readFileSync(path("w.vcd"), "utf8")).toContain("faulty_mA");
  expect(readFileSync(path("w.svg"), "utf8")).toContain("chain, pair 2");

  const localized = readFileSync(path("w.csv"), "utf8").replaceAll(",", ";").replaceAll(".", ",");
  writeFileSync(path("scope.csv"), Buffer.from(`\uFEFFScope;1\n${localized}`, "utf16le"));
  const judge = [...command, "--pair", "2", "--measured", path("scope.csv")];
  expect(atspeedJson(...judge).pairs[0].measured.failed).toEqual([]);
  const inverted = atspeed(...judge, "--invert", "--json");
  expect([inverted.status, JSON.parse(inverted.stdout).pairs[0].measured.failed]).toEqual([1, ["doubt"]]);
  expect(inverted.stderr).toContain("flows the wrong way. Give --invert");
  const bad = atspeed(...judge, "--channel", "2");
  expect([bad.status, bad.stderr]).toEqual([
    1,
    expect.stringMatching(/above its limit for pulseWidth.*charge/),
  ]);
});

test("takes limits from good devices", () => {
  const pulse = (peak: number) => `ns,mA\n0,0\n1,${peak}\n2,0\n9,0\n`;
  const { path, command } = chain({ a: pulse(1), b: pulse(2), c: pulse(3) });
  const devices = ["a", "b", "c"].flatMap((name) => ["--good", path(name)]);
  const [{ limits }] = atspeedJson(...command, "--pair", "2", ...devices, "--sigmas", "2").pairs;
  expect(limits.charge).toBeCloseTo(4, 10);
});

test("sizes the smallest defects, the same on threads", () => {
  const { path, command } = chain();
  const sizing = [...command, "--charge-resolution", "0.011", "--sites-csv", path("sites.csv")];
  const { sites } = atspeedJson(...sizing);
  expect(sites[0]).toMatchObject({ site: "a", defect: "open", pair: 2, detector: "charge" });
  expect(sites[0].size / 1e5).toBeCloseTo(1, 1);
  expect(readFileSync(path("sites.csv"), "utf8")).toContain("\ne,slow-rise,,ns,,\n");
  expect(atspeedJson(...sizing, "--jobs", "2").sites).toEqual(sites);
});

test("explains bad input", () => {
  const { path, command } = chain({ "t.json": '{\n"inputCapacitance": 4e-15}' });
  expect(atspeedError(...command, "--technology", path("t.json"))).toMatch(/t\.json:2: .*physical range.*pF/);
  expect(atspeedError(...command, "--max-events", "3")).toContain("more than 3 transitions");
  expect(atspeedError(...command, "--open", "b")).toContain("Add --resistance");
  expect(atspeedError(...command, "--slow", "a", "--by", "1")).toContain('no gate drives "a"');
  expect(atspeedError(...command, "--measured", path("t.json"))).toContain("Say which with --pair");
});
