import { readFileSync } from "node:fs";
import { countLines } from "@atspeed/circuit";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { parseNetlist } from "../src/index.js";

test("c432 has 432 lines", (context) => {
  needs(context, "data");
  expect(countLines(parseNetlist(readFileSync(dataPath("iscas85/bench/c432.bench"))))).toBe(432);
});
