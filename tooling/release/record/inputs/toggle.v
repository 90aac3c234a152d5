module toggle (input clk, rn, se, si, input [1:0] a, output y, so);
  wire p, q, link, d0, d1;
  XOR2 u0 (.A(a[0]), .B(p), .Y(d0));
  NAND2 u1 (.A(a[1]), .B(p), .Y(d1));
  AOI21 u2 (.A(p), .B(q), .C(a[1]), .Y(y));
  SDFF r0 (.CK(clk), .RN(rn), .SE(se), .SI(si), .D(d0), .Q(p));
  INV between (.A(p), .Y(link));
  SDFF r1 (.CK(clk), .RN(rn), .SE(se), .SI(link), .D(d1), .Q(q));
  BUF out (.A(q), .Y(so));
endmodule
