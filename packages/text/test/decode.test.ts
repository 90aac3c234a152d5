import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeText, decompress } from "../src/index.js";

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
  expect(() => decodeText(stored.subarray(0, 30), { file: "a.gz" })).toThrow(/^a\.gz: .*cut short/);
  stored[20] ^= 1;
  expect(() => decodeText(stored)).toThrow("damaged");
});

test("unpacking stops at the limit", () => {
  expect(() => decompress(gzipSync(Buffer.alloc(1e6)), "a.gz", 1e5)).toThrow("more than 100000 bytes");
});
