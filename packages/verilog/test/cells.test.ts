import { expect, test } from "vitest";
import { parseCellModels } from "../src/index.js";
import { flatOf, ourResponses, refusal, truth } from "./simulate.js";

const PRIMITIVES = `primitive flop (q, d, c); output q; reg q; input d, c;
  table 0 r : ? : 0; 1 r : ? : 1; ? f : ? : -; * ? : ? : -; endtable endprimitive`;
const MODELS = `module NAND (Y, VDD, A, B); output Y; inout VDD; input A, B; assign Y = VDD ? ~(A & B) : 1'bx; endmodule
module SDFF (input CK, D, SE, SI, output Q); flop \`UNIT_DELAY (n, ~(SE ? SI : D), CK); not (Q, n); endmodule
module PAD (inout P, input A, E, output Y); bufif1 (P, A, E); pullup (P); buf (Y, P); endmodule
module KEEP (inout P); buf (weak0, weak1) (P, P); endmodule
module SWAP (input [1:0] I, output [0:1] O); assign O = {I[0], I[1]}; endmodule
module DOUBT (input A, output Y, Z); buf (n, 1'bx); xor (Y, n, n); nand (Z, A, Z); endmodule
module RAM (input A, output Y); reg m [0:1]; endmodule
module LUT #(parameter INIT = 2'b01) (input A, output Y); assign Y = INIT >> A; endmodule
module STUB (input A, output Y); endmodule
module HALF (input A, output Y); ELSEWHERE u (Y, A); endmodule`;

const library = parseCellModels([
  { file: "primitives.v", content: PRIMITIVES },
  { file: "models.v", content: MODELS },
]);
const design = (body: string, ports = "input a, b, output y") =>
  flatOf(`module top (${ports}); ${body} endmodule`, { libraries: [library] });

test("a model is one cell, connected by name or position, with its supplies on", () => {
  const flat = design("NAND u (n, , a, b); NAND v (.A(n), .B(n), .Y(y), .VDD(1'b0)); KEEP k (y);");
  expect(truth(flat)).toEqual(["0001"]);
  expect(flat.cells.filter(({ origin }) => origin === "library").map(({ pins }) => pins.join())).toEqual([
    "Y,A,B",
    "Y,A,B",
  ]);
  expect(truth(design("SWAP s ({a, b}, y);", "input a, b, output [1:0] y"))).toEqual(["0101", "0011"]);
});

test("a flip-flop that stores its inverse shows Q all the same, and is a scan cell", () => {
  const { outputs, states } = library.cell("SDFF")!;
  expect([outputs[0].formula, states[0].scan]).toEqual([
    { op: "input", index: 5 },
    { enablePin: 2, shiftsAt: 1, inPin: 3 },
  ]);
  const flat = design("SDFF f (.CK(a), .D(b), .SE(1'b0), .SI(1'b0), .Q(y));");
  expect(ourResponses(flat, ["01", "11", "00", "10"]).slice(1)).toEqual(["1", "1", "0"]);
});

test("Q and QN that a model stores apart are one flip-flop, which is unknown while they are equal", () => {
  const content = `module FF (input CK, D, R, S, output reg Q, QN, P);
    always @(posedge CK, posedge R, posedge S) if (R) Q <= 0; else if (S) Q <= 1; else Q <= D;
    always @(posedge CK, posedge R, posedge S) if (S) QN <= 0; else if (R) QN <= 1; else QN <= ~D;
    always @(posedge CK) P <= D; endmodule`;
  const libraries = [parseCellModels([{ content }])];
  expect(libraries[0].cell("FF")!.states).toHaveLength(2);

  const flat = flatOf("module m (input c, d, r, s, output q, n); FF f (c, d, r, s, q, n); endmodule", {
    libraries,
  });
  expect(ourResponses(flat, ["0110", "0100", "1100", "1110", "1111", "1101"])).toEqual([
    "01",
    "01",
    "10",
    "01",
    "xx",
    "10",
  ]);
});

test("a pad reads its net, and what a model leaves open is unknown", () => {
  expect(truth(design("PAD p (.P(n), .A(a), .E(b), .Y(y));"))).toEqual(["x0x1"]);
  expect(truth(design("DOUBT d (a, y, z);", "input a, output y, z"))).toEqual(["xx", "xx"]);
  expect(truth(design("STUB s (.A(a), .Y(y));"))).toEqual(["xxxx"]);
});

test("a model that cannot be read matters only when it is used, and is named with its own file and line", () => {
  expect(library.cellNames).toEqual(["NAND", "SDFF", "PAD", "KEEP", "SWAP", "DOUBT", "STUB"]);
  expect(refusal(() => design("RAM r (a, y);"))).toMatch(
    /^models\.v:7: in the model of "RAM", "m" is an array/,
  );
  expect(refusal(() => design("LUT #(2) l (a, y);"))).toMatch(/^models\.v:8: .*parameter "INIT"/);
  expect(refusal(() => design("HALF h (a, y);"))).toMatch(
    /^models\.v:10: .*"ELSEWHERE" is not defined.*`cells`/,
  );
});

test("a model that is a whole block is refused before it grows", () => {
  const inputs = Array.from({ length: 40 }, (_, at) => `i${at}`);
  const stages = inputs.map(
    (name, at) => `assign n${at + 1} = n${at} ? ${name} : ~n${at} ^ ${inputs.at(at - 20)};`,
  );
  const content = `module BIG (input n0, ${inputs.join()}, output n40); ${stages.join("\n")} endmodule`;
  expect(refusal(() => parseCellModels([{ content }]).cell("BIG"))).toMatch(/more than 20000 terms/);
});
