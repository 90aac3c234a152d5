import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { atspeed, atspeedJson, example, scratch } from "./cli.js";

const library = ["--liberty", join(import.meta.dirname, "cases/chips/tiny.lib")];

/** A chain of `length` scan cells `f0`, `f1`…, one a line from line 2 on. `edit` may change the text of each. */
function chain(length: number, edit: (cell: string, at: number) => string = (cell) => cell, more = "") {
  const cells = Array.from({ length }, (_, at) =>
    edit(
      `SDFF f${at} (.CK(clk), .RN(rst_n), .SE(se), .SI(${at ? `q${at - 1}` : "si"}), .D(a), .Q(q${at}));`,
      at,
    ),
  );
  const text = `module top (input clk, rst_n, se, si, a, output so);\n${cells.join("\n")}\nassign so = q${length - 1};\n${more}endmodule\n`;
  return scratch({ "top.v": text })("top.v");
}

test("a sound chip gives its chains and its protocol", () => {
  expect(atspeedJson("check", chain(3), ...library)).toMatchObject({
    status: "chains",
    confirmed: true,
    chains: [{ scanIn: "si", scanOut: "so", cells: 3, clocks: ["clk"] }],
    clocks: { clk: 0 },
    scanEnables: { se: 1 },
    resets: { rst_n: 0 },
    captures: { static: ["clk"], atSpeed: ["clk"] },
    violations: [],
  });
});

test("one break in a long chain gives a short page that leads with the break", () => {
  const netlist = chain(500, (cell, at) => (at === 200 ? cell.replace("rst_n", "q7") : cell));
  const page = scratch()("check.html");
  const { status, stdout } = atspeed("check", netlist, ...library, "--report", page);

  expect(status).toBe(1);
  expect(stdout.split("\n").length).toBeLessThan(25);
  expect(stdout).toContain(`${netlist}:202: f200: no port holds its set or reset off`);
  expect(stdout).toContain("name the port with --reset or --tie");
  expect(stdout).toContain("499 sound cells cannot be used");
  expect(stdout).toMatch(/Next: .* at f200/);
  expect(readFileSync(page, "utf8")).toMatch(/<b>200 cells<.*<b>f200<.*<b>299 cells</);

  const [first] = JSON.parse(atspeed("check", netlist, ...library, "--json").stdout).violations;
  expect(first).toMatchObject({
    rule: "shift-reset",
    severity: "error",
    instance: "f200",
    file: netlist,
    line: 202,
  });
});

test("a format without cells has no scan, which is an error if it has flip-flops", () => {
  expect(atspeedJson("check", example("adder4.bench"))).toMatchObject({ chains: [], violations: [] });

  const netlist = scratch({ "q.bench": "INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n" })("q.bench");
  const { status, stdout } = atspeed("check", netlist);
  expect([status, stdout.includes("error [no-scan]")]).toEqual([1, true]);
});

test("the page of a test set has the chains, and sign-off coverage with its losses", () => {
  const netlist = chain(3, (cell) => cell.replace(".D(a)", ".D(dout)"), "RAM ram (.din(a), .dout(dout));\n");
  const file = scratch()("atpg.html");
  const { signoff } = atspeedJson(
    "atpg",
    netlist,
    ...library,
    "--black-box",
    "RAM",
    "--model",
    "stuck-at",
    "--report",
    file,
  );

  const page = readFileSync(file, "utf8");
  expect(page).toContain(`<span>black-box</span><b>${signoff.byCause["black-box"]}</b>`);
  expect(page).toContain("<b>3 cells</b>");
  expect(page).toContain("<td>ram</td>");
});
