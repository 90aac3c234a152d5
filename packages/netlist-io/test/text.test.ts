import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeText, parseNetlist } from "../src/index.js";
import { decompress } from "@atspeed/text";
import { pathFaults, refusal, truth } from "./helpers.js";

const TEXT = "INPUT(größe)\nOUTPUT(y)\ny = NOT(größe)\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.for(
  Object.entries({
    "UTF-8 with a mark": Buffer.from(`\ufeff${TEXT}`),
    "UTF-16LE": utf16(TEXT),
    "UTF-16BE": utf16(TEXT).swap16(),
    "UTF-16LE with a mark": utf16(`\ufeff${TEXT}`),
    "UTF-16BE with a mark": utf16(`\ufeff${TEXT}`).swap16(),
    "Latin-1": Buffer.from(TEXT, "latin1"),
    "no-break spaces": Buffer.from(TEXT.replaceAll(" ", "\u00a0")),
    CRLF: Buffer.from(TEXT.replaceAll("\n", "\r\n")),
    CR: Buffer.from(TEXT.replaceAll("\n", "\r")),
    "gzip of UTF-16": gzipSync(utf16(TEXT)),
    "two gzip members": Buffer.concat([gzipSync(TEXT.slice(0, 20)), gzipSync(TEXT.slice(20))]),
  }),
)("%s decodes", ([, bytes]) => expect(decodeText(bytes)).toBe(TEXT));

test("damaged gzip is refused, also when it still inflates", () => {
  const stored = gzipSync(TEXT, { level: 0 });
  expect(refusal(() => decodeText(stored.subarray(0, 30), { file: "a.gz" }))).toMatch(/^a\.gz: .*cut short/);
  stored[20] ^= 1;
  expect(refusal(() => decodeText(stored))).toContain("damaged");
});

test("unpacking stops at the limit", () => {
  expect(refusal(() => decompress(gzipSync(Buffer.alloc(1e6)), "a.gz", 1e5))).toContain(
    "more than 100000 bytes",
  );
});

test("every LUT of three inputs keeps its function", () => {
  const tables = Array.from({ length: 256 }, (_, table) => table);
  const lines = tables.map((table) => `OUTPUT(y${table})\ny${table} = LUT 0x${table.toString(16)} (a, b, c)`);
  const expected = tables.map((table) => [...table.toString(2).padStart(8, "0")].reverse().join(""));
  expect(truth(parseNetlist(`INPUT(a)\nINPUT(b)\nINPUT(c)\n${lines.join("\n")}`))).toEqual(expected);
});

test("a repeated OUTPUT line is an endpoint of its own", () => {
  const circuit = parseNetlist("INPUT(a(0))\nOUTPUT(a(0))\nOUTPUT(a(0))");
  expect([new Set(circuit.outputNames).size, pathFaults(circuit)]).toEqual([2, 4n]);
});

test("BLIF has hierarchy, off-sets, clocks and continued lines", () => {
  const warnings: string[] = [];
  const text = `.model top\n.inputs a \\\n clk\n.outputs y\n.odd\n.subckt nand x=a y=q z=y\n.latch y q re clk 3\n.end
.model nand\n.inputs x y\n.outputs z\n.names x y z\n11 0\n.exdc\n.names z\n1\n.end`;
  const circuit = parseNetlist(text, { onWarning: (message) => warnings.push(message) });
  expect(truth(circuit)).toEqual(["1110", "1110"]);
  expect(warnings).toEqual(['line 5: the command ".odd" is unknown, and skipped.']);
});

test.for([
  [".model m\n.inputs a\n.names a y\n11 1\n.end", /^f:4: .*not a row/],
  [".model m\n.inputs a\n.names a y\n1 1\n0 0\n.end", /^f:5: .*both 0 and 1/],
  ["aag 3 2 0 1 1\n2\n4\n6\n", /^f:4: the file ends/],
  ["aag 99999999999 0 0 0 0\n", /^f:1: .*limit/],
  ["aig 3 2 0 1 1\n6\n\x02", /^f:2: .*cut short/],
  ["INPUT(a)\ny = FOO(a)", /^f:2: "FOO" is not a kind of gate/],
  ["%PDF-1.4", /^f:1: this is not a netlist/],
] as const)("%j is refused", ([text, message]) => {
  expect(refusal(() => parseNetlist(Buffer.from(text), { file: "f" }))).toMatch(message);
});
