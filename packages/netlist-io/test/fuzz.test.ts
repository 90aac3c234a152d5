import { gzipSync } from "node:zlib";
import { InputError, type Random, seededRandom } from "@atspeed/circuit";
import { randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import {
  decodeText,
  estimateDelays,
  parseDesign,
  parseLiberty,
  parseSdf,
  writeNetlist,
} from "../src/index.js";
import { cells, fixture, small } from "./helpers.js";

/** Set ATSPEED_FUZZ to a number of rounds for a long run. */
const ROUNDS = Number(process.env.ATSPEED_FUZZ ?? 300);
const file = "damaged";

const CELL_NETLIST = `module top (clk, se, si, .in({a, b}), so, y); input clk, se, si, a, b; output so; output [1:0] y;
  \`ifdef X
  \`else
  supply1 hi; reg [1:0] r; (* keep *) wire \\w[0] = a ? ~b : &{2{r}};
  \`endif
  ICG g (.CK(clk), .E(a), .TE(se), .GCK(ck)); INV i (.A(se), .Y(run)); FILL f (); RAM ram (.DO({m, n}));
  SDFF r0 (.CK(ck), .SE(se), .SI(si), .D(\\w[0] ), .Q(q), .QN(qn)); LATCH l (.GN(clk), .D(qn), .Q(k));
  SDFFR r1 (.CK(clk), .RUN(run), .T(k), .RN(hi), .D(s), .Q(so)); HA h (.A(q), .B(m), .S(s), .C(c));
  TBUF t (.A(c), .E(1'b1), .Y(y[0])); sub u (r[1:0], y[1]); \\$_SDFFE_PN0P_ e (.C(clk), .D(a), .R(b), .E(q), .Q(z));
  always @(posedge clk or negedge hi) if (!hi) r <= 2'h1; else begin r[0] <= z; if (b) r[1] <= a; end
endmodule
module sub (input [1:0] x, output o); nand #1 g (o, x[0], x[1]); endmodule`;

const readNetlist = (bytes: Uint8Array) => estimateDelays(parseDesign(bytes, { file, libraries: [cells] }));
const circuit = randomCircuit(7, { gates: 12, flipFlops: 2 });
const timed = small();
const READERS: [string, string | Uint8Array, (bytes: Uint8Array) => unknown][] = [
  ["bench", `${writeNetlist(circuit, { format: "bench" })}t = LUT 0x6a (i0, i0, i0)\n`, readNetlist],
  [
    "BLIF",
    `${writeNetlist(circuit, { format: "blif" })}`.replace(
      ".end",
      ".gate INV A=x Y=z\n.latch z x re z 0\n.end",
    ),
    readNetlist,
  ],
  ["AIGER", writeNetlist(circuit, { format: "aiger" }), readNetlist],
  ["ASCII AIGER", writeNetlist(circuit, { format: "aiger-ascii" }), readNetlist],
  ["Verilog", CELL_NETLIST, readNetlist],
  ["gzip", gzipSync(CELL_NETLIST), (bytes) => decodeText(bytes, { file })],
  ["SDF", fixture("small.sdf"), (bytes) => parseSdf(bytes, timed, { file })],
  [
    "Liberty",
    fixture("cells.lib"),
    (bytes) =>
      estimateDelays(parseDesign(CELL_NETLIST, { file, libraries: [parseLiberty(bytes, { file })] })),
  ],
];

/** Works on words as well as bytes, so that many results get past the syntax. */
function mutate(text: string, random: Random) {
  const pieces = random.below(3) ? text.split(/\b/) : [...text];
  const [at, other] = [random.below(pieces.length), random.below(pieces.length)];
  const choice = random.below(6);
  if (choice === 0) pieces.length = at;
  else if (choice === 1) pieces.splice(at, 1 + random.below(8));
  else if (choice === 2) pieces.splice(at, 0, ...pieces.slice(other, other + random.below(20)));
  else if (choice === 3)
    pieces[at] = random.below(2)
      ? String.fromCharCode(random.below(256))
      : ["0", "-1", "1e999", "99999999999", "__proto__"][random.below(5)];
  else pieces[at] = pieces[(other & ~1) + (at & 1)] ?? "";
  return pieces.join("");
}

test.for(READERS)("damaged %s is read, or refused with a place", { timeout: 0 }, ([, sample, read]) => {
  read(Buffer.from(sample));
  const random = seededRandom(1);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let text = Buffer.from(sample).toString("latin1");
    for (let edits = 1 + random.below(2); edits > 0 && text; edits--) text = mutate(text, random);
    try {
      read(Buffer.from(text, "latin1"));
    } catch (error) {
      const concernsWholeFile = /gzip|is empty|holds no/;
      const isLocated =
        error instanceof InputError &&
        error.file === file &&
        (error.line || concernsWholeFile.test(error.problem));
      if (!isLocated) throw new Error(`round ${round} failed on:\n${text}`, { cause: error });
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(ROUNDS / 4);
});
