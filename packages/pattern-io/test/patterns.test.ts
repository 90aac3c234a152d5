import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CircuitBuilder, NetKind, seededRandom, X } from "@atspeed/circuit";
import fc from "fast-check";
import { fuzz } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parsePatterns, PatternReader, writeCsv, writePatterns } from "../src/index.js";

const circuit = new CircuitBuilder()
  .input("a")
  .input("b c")
  .flipFlop("q", "y")
  .gate(NetKind.And, "y", ["a", "b c"])
  .output("y")
  .output("q")
  .build();
const sample = readFileSync(new URL("samples/version-1.pat", import.meta.url), "utf8");
const vector = (digits: string) => Uint8Array.from(digits, (digit) => (digit === "x" ? X : Number(digit)));

function readInChunks(bytes: Uint8Array, size: number, target = circuit) {
  const reader = new PatternReader(target);
  const reused = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    reused.set(bytes.subarray(at, at + size));
    reader.push(reused.subarray(0, Math.min(size, bytes.length - at)));
  }
  return reader.finish();
}

test("reads the frozen sample of version 1", () => {
  const set = parsePatterns(sample, circuit);
  expect(set).toEqual({
    pairs: [
      { v1: vector("010"), v2: vector("1x1") },
      { v1: vector("011"), v2: vector("011") },
    ],
    responses: [vector("x10"), vector("110")],
    lines: [5, 6],
  });
  expect(set.pairs[1].v1).toBe(set.pairs[1].v2);
});

test("writes version 1", () => {
  expect(Buffer.concat([...writePatterns(circuit, parsePatterns(sample, circuit))]).toString()).toBe(
    '# atspeed patterns 1\ninputs a "b c" q\noutputs y q q\n010 1x1 : x10\n011 : 110\n',
  );
});

test.each(
  Object.entries({
    CRLF: Buffer.from(sample.replaceAll("\n", "\r\n")),
    CR: Buffer.from(sample.replaceAll("\n", "\r")),
    "a byte order mark": Buffer.from(`\ufeff${sample}`),
    "UTF-16": Buffer.from(`\ufeff${sample}`, "utf16le"),
    "UTF-16 without a mark": Buffer.from(sample, "utf16le").swap16(),
    "Latin-1": Buffer.from(sample.replace("comment", "café"), "latin1"),
    gzip: gzipSync(sample),
    "no last line end": Buffer.from(sample.trimEnd()),
    "other spacing": Buffer.from(sample.replace("010 1x1 : 1x0", " 010\t1X1:1x0  ")),
  }),
)("reads a file with %s the same, however it is cut", (_, bytes) => {
  for (const size of [1, 2, 7, 1000])
    expect(readInChunks(bytes, size)).toEqual(parsePatterns(sample, circuit));
});

test("reads back what it wrote, whatever the names hold", () => {
  const names = fc.uniqueArray(fc.oneof(fc.string(), fc.string({ unit: "binary" })), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(names, fc.nat(), (inputs, seed) => {
    const builder = new CircuitBuilder();
    for (const name of inputs) builder.input(name).output(name);
    const [wide, random] = [builder.build(), seededRandom(seed)];
    const draw = () => Uint8Array.from(inputs, () => (random.below(30) ? random.below(2) : X));
    const pairs = Array.from({ length: 9 }, () => ({ v1: draw(), v2: draw() }));
    const responses = seed % 2 ? pairs.map(draw) : undefined;
    const bytes = Buffer.concat([...writePatterns(wide, { pairs, responses })]);
    expect(readInChunks(bytes, 1 + random.below(400), wide)).toMatchObject({ pairs, responses });
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["", "1: the inputs line is missing"],
  ["# atspeed patterns 2\n", "1: this pattern file is of version 2"],
  ["# atspeed patterns 3\n", '1: this is a pattern file of version "3"'],
  ["inputs a q\n", '1: the inputs line lacks "b c"'],
  ["inputs a a\n", '1: "a" is named twice'],
  ["\ninputs z\n", '2: the circuit has no input or flip-flop "z"'],
  ['inputs a "b c\n', "1: the quoted name"],
  ['inputs a "b c" q\n000 111\n000 11', "3: a vector has 2 values for 3 inputs"],
  ['inputs a "b c" q\n000 121\n', '2: "2" is not a value'],
  ['inputs a "b c" q\n000 111 000\n', "2: the row has too many fields"],
  ['inputs a "b c" q\n000 111 : 0\n', "2: the row has a response, but no outputs line"],
  ['inputs a "b c" q\noutputs y\n000 111\n', "3: the response has 0 values for 1 outputs"],
  ['inputs a "b c" q\n000\noutputs y\n', "3: an outputs line is out of place"],
])("refuses %j", (text, message) => {
  expect(() => parsePatterns(text, circuit, { file: "t.pat" })).toThrow(`t.pat:${message}`);
});

test("refuses a damaged file only with a located error", () => {
  expect(fuzz(sample, (bytes, file) => parsePatterns(bytes, circuit, { file }))).toBeGreaterThan(0.25);
});

test("CSV keeps text as text and numbers as numbers", () => {
  const rows = [
    ["=1+1", -1, 2n ** 70n],
    ['a,"b"\nc', undefined, true],
    [" @x", "'q", "-"],
  ];
  expect([...writeCsv(["x", "y", "z"], rows)]).toEqual([
    "x,y,z\n",
    "'=1+1,-1,1180591620717411303424\n",
    '"a,""b""\nc",,true\n',
    "' @x,''q,'-\n",
  ]);
});
