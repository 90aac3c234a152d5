import { readFileSync } from "node:fs";
import { InputError, seededRandom } from "@atspeed/circuit";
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

test("a damaged file is read, or refused with a located InputError", { timeout: 0 }, () => {
  const rounds = Number(process.env.ATSPEED_FUZZ ?? 600);
  const random = seededRandom(7);
  const tokens = sample.match(/\w+|\s+|./g)!;
  const words = tokens.filter((token) => token.trim());
  let refused = 0;
  for (let round = 0; round < rounds; round++) {
    const mutant = tokens.slice();
    const at = random.below(tokens.length);
    const kin = words.filter((word) => /\w/.test(word) === /\w/.test(tokens[at]));
    const edits = [
      [],
      [kin[random.below(kin.length)]],
      [String(random.below(5) - 1)],
      [String.fromCharCode(random.below(256))],
    ];
    mutant.splice(at, round % 50 === 0 ? Infinity : 1, ...edits[random.below(edits.length)]);
    try {
      read(mutant.join(""))();
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`round ${round}:\n${mutant.join("")}`, { cause: error });
      expect(error.message).toMatch(/^t\.vhd:\d+: /);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(rounds / 3);
  expect(refused).toBeLessThan(rounds);
});

test("a generic outside its subtype is refused", () => {
  expect(() => parseVhdl(sample, { generics: { lanes: "0" } })).toThrow(
    /^line \d+: it must hold that the value is within 1 to/,
  );
});
