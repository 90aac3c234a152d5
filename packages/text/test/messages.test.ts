import { expect, test } from "vitest";
import { counted, lineAt, lineEnd, nanoseconds, quote, someOf } from "../src/index.js";

test("a user's text is quoted on one short line", () => {
  expect(quote('a\n"b"')).toBe('"a\\n\\"b\\""');
  expect(quote("x".repeat(100))).toBe(`"${"x".repeat(60)}…"`);
});

test("lists are cut short, and nouns follow their count", () => {
  expect(someOf([..."abcdefg"])).toBe("a, b, c, d, e and 2 more");
  expect([counted(1, "net"), counted(0, "net"), counted(2, "latch", "latches")]).toEqual([
    "1 net",
    "0 nets",
    "2 latches",
  ]);
});

test("the end of a text lies on its last line that holds anything", () => {
  const text = "a\nbc\n\n";
  expect([lineAt(text, 0), lineAt(text, 2), lineAt(text, text.length), lineEnd(text, 2)]).toEqual([
    1, 2, 2, 4,
  ]);
});

test("times are read in ns", () => {
  expect(["100 ps", "1us", "soon"].map(nanoseconds)).toEqual([0.1, 1000, undefined]);
});
