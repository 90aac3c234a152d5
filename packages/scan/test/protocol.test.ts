import { sinkCount } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/design";
import { expect, test } from "vitest";
// The reader of netlists stands above this package, so it cannot be one of its dependencies.
import type { Design } from "../../netlist-io/src/index.js";
import { design, refusal, sourceNames, truth } from "../../netlist-io/test/helpers.js";

const roles = ({ scan }: Design) =>
  scan!.ports
    .filter(({ role }) => role !== "data")
    .map(({ name, role, value = "" }) => `${name} ${role} ${value}`.trim());
const chains = ({ scan }: Design) =>
  scan!.chains.map(({ scanIn, cells, invertedOut, scanOut }) => {
    const names = cells.map(
      ({ name, inverted, flipFlop }) => `${inverted ? "!" : ""}${name}${flipFlop === undefined ? "?" : ""}`,
    );
    return [scanIn, ...names, `${invertedOut ? "!" : ""}${scanOut}`].join(" ");
  });
/** A scan cell `r<n>` with output `q<n>`. */
const cell = (n: number, scanIn: string, clock = "clk") =>
  `SDFF r${n} (.CK(${clock}), .SE(se), .SI(${scanIn}), .D(a), .Q(q${n}));\n`;

test("a chain is traced through inverters, QN, a lock-up latch and a plain shift register", () => {
  const found = design(
    "input clk, se, si, rst, a, output so, y",
    `INV i0 (.A(si), .Y(n0)); INV i1 (.A(se), .Y(run)); INV i2 (.A(rst), .Y(rn)); BUF b (.A(clk), .Y(ck)); INV load (.A(ck), .Y(nc));
     SDFF r0 (.CK(ck), .SE(se), .SI(n0), .D(a), .Q(q0), .QN(n1)); LATCH l (.GN(ck), .D(n1), .Q(n2));
     SDFFR r1 (.CK(ck), .RUN(run), .T(n2), .RN(rn), .D(q0), .Q(q1)); DFF r2 (.CK(ck), .D(q1), .Q(q2));
     INV i3 (.A(q2), .Y(so)); AND g (.A(q2), .B(rn), .Y(y));`,
  );
  expect(chains(found)).toEqual(["si !r0 !r1 r2 !so"]);
  expect(roles(found)).toEqual([
    "clk clock 0",
    "se scan-enable 0",
    "si scan-in",
    "rst reset 0",
    "so scan-out",
  ]);
  expect(sourceNames(found.circuit)).toEqual(["a", "q0", "q1", "q2"]);
  expect(found.circuit.cells!.instanceNames.toSorted()).toEqual(["g", "i2", "r0", "r1", "r2"]);
  expect(found.circuit.scanChains[0].cells.map((each) => each.inverted)).toEqual([true, true, false]);
  expect(found.scan!.flipFlops[1]).toEqual({
    ...{ instance: ["r1"], outputs: [{ pin: "Q", inverted: false }], inputs: [{ pin: "D", net: 1 }] },
    clock: { port: "clk", edge: "rise" },
  });
});

test("multiplexers make a chain once scan enable is named, and may share functional ports", () => {
  const netlist = [
    "input clk, shift_n, a, output y",
    "MUX m (.A(a), .B(n), .S(shift_n), .Y(d)); XOR x (.A(a), .B(y), .Y(n)); DFF r (.CK(clk), .D(d), .Q(y));",
  ] as const;
  expect(design(...netlist).notes[0]).toBe("No scan chains: assuming full scan of 1 flip-flop.");
  const found = design(...netlist, { scanEnables: new Map([["shift_n", 0]]) });
  expect([chains(found), roles(found), truth(found.circuit)]).toEqual([
    ["a r y"],
    ["clk clock 0", "shift_n scan-enable 1"],
    ["0011", "0110"],
  ]);
  expect(refusal(() => design(...netlist, { clocks: ["y"] }))).toContain('has no input "y"');
});

test("what a scan design cannot control is unknown, and named", () => {
  const netlist = [
    "input clk, se, si, a, output so, x, y, z",
    `${cell(0, "si")} assign so = q0; DFF lone (.CK(clk), .D(y), .Q(x)); DFF ripple (.CK(q0), .D(a), .Q(y));
     SDFFR wild (.CK(clk), .RUN(1'b1), .RN(q0), .D(a), .Q(z));`,
  ] as const;
  const { circuit, notes } = design(...netlist);
  expect(truth(circuit)).toEqual(["xxxx", "xxxx", "xxxx", "0101"]);
  expect(notes.join("\n")).toMatch(
    /clocked from logic.*: ripple\.\n.*set or reset.*: wild\.\n.*no complete scan chain: lone\./,
  );
  expect(design(...netlist, { assumeFullScan: true }).circuit.flipFlopCount).toBe(4);
});

test("the test mode that opens the way for a clock is found", () => {
  const netlist = [
    "input clk, mode, se, si, a, output so",
    `MUX m (.A(q0), .B(clk), .S(mode), .Y(ck)); ${cell(0, "si", "ck")} assign so = q0;`,
  ] as const;
  expect(chains(design(...netlist))).toEqual(["si r0 so"]);
  expect(roles(design(...netlist))).toContain("mode held 1");
  expect(design(...netlist, { ties: new Map([["mode", 0]]) }).scan.status).toBe("broken");
});

test("a flip-flop behind a clock gate holds while the gate is shut", () => {
  const gated = (test: string) =>
    design(
      "input clk, se, si, a, en, tm, output so",
      `ICG g (.CK(clk), .E(en), .TE(${test}), .GCK(ck)); ${cell(0, "si", "ck")} assign so = q0;`,
    );
  expect(truth(gated("se").circuit, ["a", "en", "q0"])).toEqual(["00011101"]);
  expect(truth(gated("tm").circuit, ["a", "q0"])).toEqual(["0101"]);
  expect(roles(gated("tm"))).toContain("tm held 1");
});

test("a chosen domain leaves the other cells on the chain, but out of the circuit", () => {
  const netlist = [
    "input clk, slow, se, si, a, output so",
    `${cell(0, "si")}${cell(1, "q0", "slow")}${cell(2, "q1")} assign so = q2;`,
  ] as const;
  expect(design(...netlist).notes).toContain("2 clock domains: clk:rise, slow:rise.");
  const found = design(...netlist, { domains: [{ port: "clk" }] });
  expect([chains(found), roles(found)[1], found.circuit.scanChains.length]).toEqual([
    ["si r0 r1? r2 so"],
    "slow idle-clock 0",
    2,
  ]);
  expect(refusal(() => design(...netlist, { domains: [{ port: "a" }] }))).toContain(
    "The clocks are clk, slow",
  );
});

test("a clock rests so that no cell is lost, unless an edge is chosen", () => {
  const netlist = [
    "input clk, se, si, a, output so",
    `INV i (.A(clk), .Y(nclk)); ${cell(0, "si", "nclk")}${cell(1, "q0")}${cell(2, "q1")} assign so = q2;`,
  ] as const;
  expect(chains(design(...netlist))).toEqual(["si r0 r1 r2 so"]);
  // With the clock resting high, r1 copies r0 within one pulse: it adds no shift, and r0's response is lost.
  const falling = design(...netlist, { domains: [{ port: "clk", edge: "fall" }] });
  expect([chains(falling), roles(falling)[0]]).toEqual([["si r0? r2? so"], "clk clock 1"]);
});

test("a Q that only the chain reads is a place of its own, which QN's readers do not see", () => {
  const { circuit } = design(
    "input clk, se, si, a, output so, y",
    "SDFF r (.CK(clk), .SE(se), .SI(si), .D(a), .Q(so), .QN(y));",
  );
  const { net } = new CircuitNames(circuit).find("r/Q");
  expect([net >= circuit.firstGate, sinkCount(circuit, net)]).toEqual([true, 0]);
});
