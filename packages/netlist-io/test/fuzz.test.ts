import { gzipSync } from "node:zlib";
import { fuzz, randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import {
  decodeText,
  estimateDelays,
  parseDesign,
  parseLiberty,
  parseSdf,
  readModules,
  writeModules,
  writeNetlist,
} from "../src/index.js";
import { cells, fixture, small } from "./helpers.js";

const file = "damaged";

const CELL_NETLIST = `module top (clk, se, si, .in({a, b}), so, y); input clk, se, si, a, b; output so; output [1:0] y;
  \`ifdef X
  \`else
  supply1 hi; reg [1:0] r; wire [1:0] r2; (* keep *) wire \\w[0] = a ? ~b : &{2{r}};
  \`endif
  ICG g (.CK(clk), .E(a), .TE(se), .GCK(ck)); INV i (.A(se), .Y(run)); FILL #(.W(1)) f[1:0] (); localparam P = 1'b1; buf b[1:0] (r2, P); RAM ram (.DO({m, n}));
  SDFF r0 (.CK(ck), .SE(se), .SI(si), .D(\\w[0] ), .Q(q), .QN(qn)); LATCH l (.GN(clk), .D(qn), .Q(k));
  SDFFR r1 (.CK(clk), .RUN(run), .T(k), .RN(hi), .D(s), .Q(so)); HA h (.A(q), .B(m), .S(s), .C(c));
  TBUF t (.A(c), .E(1'b1), .Y(y[0])); sub u (r[1:0], y[1]); \\$_SDFFE_PN0P_ e (.C(clk), .D(a), .R(b), .E(q), .Q(z));
  always @(posedge clk or negedge hi) if (!hi) r <= 2'h1; else begin r[0] <= z; if (b) r[1] <= a; end
endmodule
module sub (input [1:0] x, output o); nand #1 g (o, x[0], x[1]); endmodule`;

const readNetlist = (bytes: Uint8Array) => estimateDelays(parseDesign(bytes, { file, libraries: [cells] }));
/** What is written must be read again. */
function writeBack(bytes: Uint8Array) {
  const netlist = readModules(bytes, { file });
  for (const name of netlist.modules.keys()) netlist.module(name);
  const written = writeModules(netlist);

  const again = readModules(written, { format: "verilog" });
  for (const { failure } of again.modules.values()) expect(failure).toBeUndefined();
  expect(again.modules.size).toBe(netlist.modules.size);
}

const circuit = randomCircuit(7, { gates: 12, flipFlops: 2 });
const timed = small();
const READERS: [string, string | Uint8Array, (bytes: Uint8Array) => unknown][] = [
  [
    "bench",
    `${writeNetlist(circuit, { format: "bench" })}t = LUT 0x6a (i0, i0, vdd)\nr = DFFRSE(t, gnd, gnd, gnd, gnd)\n`,
    readNetlist,
  ],
  [
    "BLIF",
    `${writeNetlist(circuit, { format: "blif" })}`.replace(
      ".end",
      ".gate INV A=x Y=z\n.latch z x re z 0\n.start_kiss\n0 s s 1\n.end_kiss\n.subckt box a=z\n.end\n.model box\n.inputs a\n.blackbox\n.end",
    ),
    readNetlist,
  ],
  ["ISCAS'85", fixture("branches.isc"), readNetlist],
  ["AIGER", writeNetlist(circuit, { format: "aiger" }), readNetlist],
  ["ASCII AIGER", writeNetlist(circuit, { format: "aiger-ascii" }), readNetlist],
  ["Verilog", CELL_NETLIST, readNetlist],
  ["Verilog to be written back", CELL_NETLIST.replace(/`.*/g, ""), writeBack],
  ["gzip", gzipSync(CELL_NETLIST), (bytes) => decodeText(bytes, { file })],
  ["SDF", fixture("small.sdf"), (bytes) => parseSdf(bytes, timed, { file })],
  [
    "Liberty",
    fixture("cells.lib"),
    (bytes) =>
      estimateDelays(parseDesign(CELL_NETLIST, { file, libraries: [parseLiberty(bytes, { file })] })),
  ],
];

test.for(READERS)("damaged %s is read, or refused with a place", ([, sample, read]) => {
  expect(fuzz(sample, read, { rounds: 300, wholeFile: /gzip|is empty|holds no/ })).toBeGreaterThan(0.25);
});
