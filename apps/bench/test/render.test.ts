import { expect, test } from "vitest";
import { asCsv } from "../src/render.js";

test("the CSV has a row per result, says what is missing, and keeps text as text", () => {
  const row = { item: "=c17", measure: "faults", reference: 22, ours: 22n, verdict: "reproduced" };
  const table = {
    suite: "s",
    source: "A paper",
    title: "Table 1, left",
    reference: "published",
    rows: [row],
    missing: "c432",
  };
  expect(asCsv({ run: { seed: 1 }, tables: [table] }).split("\n")).toEqual([
    "suite,table,item,measure,compared with,reference,ours,verdict,why,seed",
    `s,"Table 1, left",'=c17,faults,published,22,22,reproduced,,1`,
    `s,"Table 1, left",,,published,,,missing,c432,1`,
    "",
  ]);
});
