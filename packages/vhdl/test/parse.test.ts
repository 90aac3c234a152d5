import { readFileSync } from "node:fs";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseVhdl } from "../src/index.js";

const sample = readFileSync(new URL("sample.vhd", import.meta.url), "utf8");
const inProcess = (body: string, declarations = "") =>
  `entity e is end; architecture a of e is begin process variable n : integer; ${declarations} begin\n${body}\nend process; end;`;
const read = (text: string) => () => parseVhdl([{ file: "t.vhd", text }]);

test("packages, generics and generates are elaborated, from files in any order", () => {
  const [packages, entity] = sample.split(/(?<=end package body;)/);
  const warnings: string[] = [];
  const processes = parseVhdl([{ text: entity }, { text: packages }], {
    generics: { LANES: "1 + 2" },
    onWarning: (message) => warnings.push(message),
  });
  expect(processes.map(({ name }) => name.replace(/\.line\d+/, ""))).toEqual([
    "sample.control",
    "sample.each(0)",
    "sample.each(1)",
    "sample.each(2)",
    "sample",
  ]);
  expect(warnings).toEqual([]);
});

test("encodings and line ends make no difference", () => {
  const outline = (text: string | Uint8Array) =>
    parseVhdl([{ text }]).map(({ name, line, body }) => [name, line, body.length]);
  expect(outline(Buffer.from(`\ufeff${sample.replaceAll("\n", "\r\n")}`, "utf16le"))).toEqual(
    outline(sample),
  );
});

test.for([
  ["n := integer(1.5);", "a real number"],
  ["n := n'delayed;", "the attribute 'delayed"],
  ["n := m;", "m is not declared"],
  ["n <= 1;", "not a signal"],
  ["if n then null; end if;", "type boolean"],
  ["if now > 1 ns then null; end if;", "now is outside"],
  ["exit;", "not inside a loop"],
  ["n := 1 n := 2;", "expected"],
  [`n := ${"(".repeat(5000)}1${")".repeat(5000)};`, "limit of 100"],
  [`${"loop ".repeat(5000)}`, "limit of 100"],
  [`n := n${" + n".repeat(50_000)};`, "limit of 400"],
])("bad input %# is refused with its place", ([body, message]) => {
  expect(read(inProcess(body))).toThrow(new RegExp(`^t.vhd:2: .*${message}`));
});

test("endless recursion and huge objects meet a limit", () => {
  expect(
    read(inProcess("n := f(n);", "function f(k : integer) return integer is begin return f(k); end;")),
  ).toThrow("limit of 400");
  expect(read(inProcess("v(0) := '1';", "variable v : bit_vector(0 to 2**30);"))).toThrow("limit of 65536");
});

test("a damaged file is read, or refused with a located InputError", () => {
  const refused = fuzz(sample, (text, file) => parseVhdl([{ file, text }]));
  expect(refused).toBeGreaterThan(1 / 3);
  expect(refused).toBeLessThan(1);
});

test("a generic outside its subtype is refused", () => {
  expect(() => parseVhdl(sample, { generics: { lanes: "0" } })).toThrow(
    /^line \d+: it must hold that the value is within 1 to/,
  );
});
