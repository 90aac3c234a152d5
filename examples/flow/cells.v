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

module SDFF (input CK, RN, D, SE, SI, output Q);
  parameter real DELAY = 0.2;
  reg state;
  always @(posedge CK or negedge RN) state <= RN ? (SE ? SI : D) : 1'b0;
  assign #DELAY Q = state;
endmodule
