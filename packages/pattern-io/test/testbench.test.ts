import { parseDesign } from "@atspeed/netlist-io";
import { needs, randomCircuit, randomTestMode } from "@atspeed/testing";
import { expect, test } from "vitest";
import { enforceTestMode, parseStil, stilWriter, testbenchWriter } from "../src/index.js";
import { libraries, randomPairs, randomVerilog, readDesign, simulate } from "./designs.js";

test.for(["chains", "cells", "regs"] as const)(
  "a testbench passes on %s, and fails when the gates are slow",
  (style, context) => {
    needs(context, "iverilog");
    let caught = 0;
    for (let seed = 0; seed < 12; seed++) {
      const netlist = randomVerilog(seed, style);
      const design = readDesign(netlist);
      const drawn = randomTestMode(seed, design.circuit);
      const mode = { ...drawn, static: style === "chains" && drawn.launch === "enhanced" };
      const testbench = [...testbenchWriter(design, mode)(randomPairs(design.circuit, mode, seed, 40))];
      expect(simulate(netlist, testbench), `seed ${seed}`).toEqual({
        status: 0,
        stdout: "PASS: 40 patterns\n",
      });
      // Slow, but settled within a shift cycle: only the at-speed cycle can show it.
      const slow = simulate(netlist.replaceAll("#0.1", "#10.5"), testbench);
      if (mode.static) expect(slow.status).toBe(0);
      else if (slow.status !== 0 && /^pattern \d+: .* gives [01], expected [01][^]*FAIL/.test(slow.stdout))
        caught++;
    }
    expect(caught).toBeGreaterThanOrEqual(6);
  },
);

test("regs on both edges and on two clocks are each checked", (context) => {
  needs(context, "iverilog");
  const netlist = `module top (input c, k, a, output y); reg [2:0] q; assign y = q[2];
    always @(posedge c) q[0] <= a ^ q[1]; always @(negedge c) q[1] <= q[0]; always @(posedge k) if (a) q[2] <= q[1]; endmodule\n`;
  const design = readDesign(netlist);
  const testbench = [...testbenchWriter(design)(randomPairs(design.circuit, {}, 1, 30))];
  expect(simulate(netlist, testbench).stdout).toBe("PASS: 30 patterns\n");
  expect(simulate(netlist.replace("q[2] <= q[1]", "q[2] <= q[0]"), testbench).stdout).toMatch(
    /^pattern \d+: reg q\[2\] gives/,
  );
});

test("a testbench masks what it does not compare, so that a simulator needs no x", () => {
  const design = readDesign(randomVerilog(1, "chains"));
  const mode = { launch: "capture" } as const;
  const pairs = randomPairs(design.circuit, mode, 1, 5);
  const text = [...testbenchWriter(design, mode)(pairs)].join("");
  expect(text).not.toMatch(/'b[01z]*x/);
  const masks = Array.from(text.matchAll(/begin_test\(\d+'b[01]+, \d+'b([01]+)\);/g), ([, mask]) => mask);
  expect(masks).toHaveLength(pairs.length);
  expect(masks.join("")).toMatch(/01|10/);
});

test("refuses a circuit that did not come from Verilog", () => {
  expect(() => testbenchWriter({ circuit: randomCircuit(1) })).toThrow("needs a Verilog netlist");
});

test("one clock domain of a mixed chain is tested alone", (context) => {
  needs(context, "iverilog");
  const netlist = `module top (input c, k, se, si, a, output y, so); wire p, q, r, d0, d2;
    SDFF f0 (.CK(c), .RN(1'b1), .SE(se), .SI(si), .D(d0), .Q(p));
    SDFF f1 (.CK(k), .RN(1'b1), .SE(se), .SI(p), .D(a), .Q(q));
    SDFF f2 (.CK(c), .RN(1'b1), .SE(se), .SI(q), .D(d2), .Q(r));
    xor (d0, a, r); nand (d2, p, q); xor (y, p, r); buf (so, r); endmodule\n`;
  const design = parseDesign(netlist, { libraries, domains: [{ port: "c" }] });
  expect(design.circuit.flipFlopCount).toBe(2);
  for (const launch of ["capture", "shift"] as const) {
    const pairs = randomPairs(design.circuit, { launch }, 1, 30);
    expect(simulate(netlist, testbenchWriter(design, { launch })(pairs)).stdout).toBe("PASS: 30 patterns\n");
    const read = parseStil([...stilWriter(design, { launch })(pairs)].join(""), design);
    expect(read).toMatchObject({ pairs, comparison: { mismatches: 0, unconfirmed: 0 } });
  }
});

test.for(["capture", "shift"] as const)(
  "tests with no launch clock mix with those launched on %s",
  (launch, context) => {
    needs(context, "iverilog");
    const netlist = randomVerilog(3, "chains");
    const design = readDesign(netlist);
    const held = randomPairs(design.circuit, { holdState: true }, 1, 15);
    const pairs = [...held, ...randomPairs(design.circuit, { launch }, 2, 15), ...held];
    const mode = { launch, inputLaunch: true };
    enforceTestMode(design.circuit, { pairs }, mode);
    expect(simulate(netlist, testbenchWriter(design, mode)(pairs)).stdout).toBe("PASS: 45 patterns\n");
    expect(parseStil([...stilWriter(design, mode)(pairs)].join(""), design)).toMatchObject({
      pairs,
      comparison: { mismatches: 0 },
    });
    expect(() => enforceTestMode(design.circuit, { pairs }, { launch })).toThrow("cannot be applied");
  },
);
