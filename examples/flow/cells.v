// Simulation models of cells.lib. Raise one instance's DELAY to see a test catch it.
`timescale 1ns / 1ps

module BUF (input A, output Y);
  parameter real DELAY = 0.06;
  assign #DELAY Y = A;
endmodule

module INV (input A, output Y);
  parameter real DELAY = 0.03;
  assign #DELAY Y = ~A;
endmodule

module NAND2 (input A, B, output Y);
  parameter real DELAY = 0.05;
  assign #DELAY Y = ~(A & B);
endmodule

module NOR2 (input A, B, output Y);
  parameter real DELAY = 0.07;
  assign #DELAY Y = ~(A | B);
endmodule

module XOR2 (input A, B, output Y);
  parameter real DELAY = 0.12;
  assign #DELAY Y = A ^ B;
endmodule

module AOI21 (input A, B, C, output Y);
  parameter real DELAY = 0.09;
  assign #DELAY Y = ~((A & B) | C);
endmodule

module AND2 (input A, B, output Y);
  parameter real DELAY = 0.08;
  assign #DELAY Y = A & B;
endmodule

module OR2 (input A, B, output Y);
  parameter real DELAY = 0.1;
  assign #DELAY Y = A | B;
endmodule

module MUX2 (input A, B, S, output Y);
  parameter real DELAY = 0.13;
  assign #DELAY Y = S ? B : A;
endmodule

module DFF (input CK, D, output Q);
  parameter real DELAY = 0.2;
  reg state;
  always @(posedge CK) state <= D;
  assign #DELAY Q = state;
endmodule

module DFFR (input CK, RN, D, output Q);
  parameter real DELAY = 0.2;
  reg state;
  always @(posedge CK or negedge RN) state <= RN ? D : 1'b0;
  assign #DELAY Q = state;
endmodule

module SDFF (input CK, RN, D, SE, SI, output Q);
  parameter real DELAY = 0.2;
  reg state;
  always @(posedge CK or negedge RN) state <= RN ? (SE ? SI : D) : 1'b0;
  assign #DELAY Q = state;
endmodule
