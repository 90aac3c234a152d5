import { readFileSync } from "node:fs";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseVhdl, readVhdl } from "../src/index.js";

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
  ["n := m;", "m is not declared"],
  ["n <= 1;", "not a signal"],
  ["if n then null; end if;", "type boolean"],
  ["exit;", "not inside a loop"],
  ["n := 1 n := 2;", "expected"],
  [`n := ${"(".repeat(5000)}1${")".repeat(5000)};`, "limit of 100"],
  [`${"loop ".repeat(5000)}`, "limit of 100"],
  ["/* null;", "not closed"],
  ['n := 99999x"0";', "limit of 65536"],
])("bad input %# is refused with its place", ([body, message]) => {
  expect(read(inProcess(body))).toThrow(new RegExp(`^t.vhd:2: .*${message}`));
});

test.for([
  ["n := integer(real(n) * 1.5);", "", "not known before the process runs"],
  ["n := n'delayed;", "", "the attribute 'delayed"],
  ["if now > 1 ns then null; end if;", "", "now is not modelled"],
  [`n := n${" + n".repeat(50_000)};`, "", "limit of 400"],
  ["n := f(n);", "function f(k : integer) return integer is begin return f(k); end;", "limit of 400"],
  ["p;", "procedure p is begin p; p; end;", "limit of 8"],
  ["n := bit'pos(v(n));", "variable v : bit_vector(0 to 2**30);", "over 65536 scalars"],
  ["n := f;", "function f return integer is begin loop end loop; end;", "limit of 2000000"],
])("what is not modelled, or meets a limit, gets a warning: %#", ([body, declarations, message]) => {
  const warnings: string[] = [];
  const text = inProcess(body, declarations);
  expect(
    parseVhdl([{ file: "t.vhd", text }], { onWarning: (warning) => warnings.push(warning) }),
  ).toHaveLength(1);
  expect(warnings).toContainEqual(expect.stringMatching(new RegExp(`^t.vhd:[12]: .*${message}`)));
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

test("a damaged VHDL-2008 hierarchy is read, or refused with a located InputError", () => {
  const text = readFileSync(new URL("modern.vhd", import.meta.url), "utf8");
  const warnings: string[] = [];
  expect(parseVhdl(text, { onWarning: (warning) => warnings.push(warning) })).toHaveLength(4);
  expect(warnings).toEqual([]);
  expect(fuzz(text, (text, file) => parseVhdl([{ file, text }]), { rounds: 400 })).toBeLessThan(1);
});

test("reading that is stopped gives the processes so far, and lets none of their code be dead", async () => {
  const controller = new AbortController();
  const text = `entity e is port (n : in integer); end; architecture a of e is begin
    process (n) begin if now > 1 ns then null; end if; end process;
    g : for i in 1 to 60000 generate process (n) begin if n * i > 3 then null; end if; end process; end generate; end;`;
  const processes = await readVhdl(text, { signal: controller.signal, onWarning: () => controller.abort() });
  expect(processes.length).toBeGreaterThan(0);
  expect(processes.length).toBeLessThan(60_000);
  expect(processes[0].runElsewhere).toHaveLength(4);
});
