// Two clocks that exchange data, a flip-flop on a falling edge, a reset, a two-way pin, and chains of two lengths.
module mixed (input c, k, rn, se, a, input [1:0] si, inout pad, output y, output [1:0] so);
  wire p, q, r, s, t, dp, dq, dr, ds, cn, sn;
  INV falling (.A(c), .Y(cn));
  SDFF f0 (.CK(c), .RN(rn), .SE(se), .SI(si[0]), .D(dp), .Q(p));
  SDFF f1 (.CK(cn), .RN(rn), .SE(se), .SI(si[1]), .D(dq), .Q(q));
  SDFF f2 (.CK(c), .RN(1'b1), .SE(se), .SI(q), .D(dr), .Q(r));
  SDFF f3 (.CK(k), .RN(1'b1), .SE(se), .SI(r), .D(ds), .Q(s));
  INV link (.A(s), .Y(sn));
  SDFF f4 (.CK(k), .RN(rn), .SE(se), .SI(sn), .D(p), .Q(t));
  XOR2 g0 (.A(a), .B(t), .Y(dp));
  XOR2 g1 (.A(p), .B(q), .Y(dq));
  NAND2 g2 (.A(pad), .B(s), .Y(dr));
  XOR2 g3 (.A(r), .B(t), .Y(ds));
  NOR2 g4 (.A(r), .B(a), .Y(y));
  bufif1 driver (pad, s, t);
  BUF o0 (.A(p), .Y(so[0]));
  BUF o1 (.A(t), .Y(so[1]));
endmodule
