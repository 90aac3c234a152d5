import { CircuitBuilder, NetKind } from "@atspeed/circuit";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseFaultList, writeFaultList } from "../src/index.js";

const circuit = new CircuitBuilder()
  .input("a")
  .input('b "#')
  .gate(NetKind.And, "y", ["a", 'b "#'])
  .output("y")
  .build();
const faults = [
  { net: 0, value: 0 },
  { net: 1, value: 1 },
  { net: 1, pin: 1, value: 0 },
  { net: 2, endpoint: 0, value: 1 },
];
/** Frozen: every later release must read this. */
const VERSION_1 = `# atspeed faults 1
slow-to-rise stem a detected
slow-to-fall stem "b \\"#" detected
slow-to-rise pin y/in2 detected
slow-to-fall endpoint y detected
`;
const parse = (source, model = "transition") => parseFaultList(source, circuit, { model, file: "f" });

test("version 1 is written and read, also as Windows saves it", () => {
  const detected = faults.map((fault) => ({ ...fault, status: "detected" }));
  expect([...writeFaultList(circuit, "transition", detected)].join("")).toBe(VERSION_1);
  expect(parse(VERSION_1)).toEqual(faults);
  expect(parse(Buffer.from(`\ufeff${VERSION_1.replaceAll("\n", " \r\n")}`, "utf16le"))).toEqual(faults);
});

test("a fault of another model, circuit or version is refused with its line", () => {
  expect(() => parse(VERSION_1, "stuck-at")).toThrow(/^f:2: .*not a stuck-at fault/);
  expect(() => parse("\n\nslow-to-rise stem c")).toThrow(/^f:3: the circuit has no stem/);
  expect(() => parse("# atspeed faults 2")).toThrow(/^f:1: .*version/);
});

test("a damaged list gives faults or a located error", () => {
  const read = (bytes, file) => parseFaultList(bytes, circuit, { model: "transition", file });
  expect(fuzz(VERSION_1, read)).toBeGreaterThan(0.25);
});
