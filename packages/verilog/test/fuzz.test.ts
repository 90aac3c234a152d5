import { seededRandom } from "@atspeed/circuit";
import { flatten } from "@atspeed/design";
import { fuzz } from "@atspeed/testing";
import { decodeText } from "@atspeed/text";
import { expect, test } from "vitest";
import { parseCellModels, readVerilog } from "../src/index.js";
import { HEADER, randomDesign } from "./random-design.js";

const MODELS = `\`define HIGH(net) (net === 1'b1)
primitive flop (q, d, c, r, n); output q; reg q; input d, c, r, n;
  table 0 r ? ? : ? : 0; 1 (01) 0 ? : ? : 1; ? n ? ? : ? : -; * ? ? ? : ? : -; ? ? 1 ? : ? : 0; ? ? f ? : ? : -; endtable
endprimitive
module DFF (Q, D, CK, R, VDD); output Q; input D, CK, R; inout VDD; reg n; flop (iq, dD, dCK, R, n);
  assign Q = \`HIGH(VDD) ? iq : 1'bx;
  specify $setuphold (posedge CK, D, 0, 0, n,,, dCK, dD); (CK => Q) = 1; endspecify
endmodule
module PAD (inout P, input [1:0] A, output Y); bufif1 (P, A[0], A[1]); pullup (weak1) (P); DFF f (Y, P, A[0], 0, 1); endmodule`;

const read = (text: string, header: string, file: string) =>
  flatten(readVerilog(text, { file, include: () => ({ file, content: header }) }));
const design = randomDesign(seededRandom(3), 24).text.replaceAll("`GIVEN", "s").replaceAll("oops", "");
const wholeFile = /holds no/;

test("a damaged design is read, or refused with a place", () => {
  const share = fuzz(design, (bytes, file) => read(decodeText(bytes), HEADER, file), {
    rounds: 100,
    wholeFile,
  });
  expect(share).toBeGreaterThan(0.25);
});

test("damaged macros are read, or refused with a place", () => {
  const user =
    '`include "h"\nmodule m (input [`WIDTH:1] a, input c, output y, z); `GATE(or, y, a[1]); assign z = `PICK(c, a, 0); endmodule';
  expect(
    fuzz(HEADER, (bytes, file) => read(user, decodeText(bytes), file), { rounds: 300, wholeFile }),
  ).toBeGreaterThan(0.25);
});

test("damaged models of cells are read, or refused with a place", () => {
  const readCells = (content: Uint8Array, file: string) =>
    ["DFF", "PAD"].map(parseCellModels([{ file, content }]).cell);
  expect(fuzz(MODELS, readCells, { rounds: 300, wholeFile })).toBeGreaterThan(0.25);
});
