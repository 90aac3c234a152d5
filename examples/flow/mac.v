// Multiplies two 4-bit numbers, and adds the product to a running sum one cycle later.
module mac (
  input clk, reset_n, clear,
  input [3:0] a, b,
  output [7:0] sum,
  input scan_enable, scan_in,
  output scan_out
);
  wire [3:0] x, y;
  wire [7:0] next_sum = clear ? 8'd0 : sum + x * y;

  scan_register #(8) operands (clk, reset_n, scan_enable, scan_in, {a, b}, {x, y});
  scan_register #(8) total (clk, reset_n, scan_enable, x[3], next_sum, sum);
  assign scan_out = sum[7];
endmodule

// Yosys does not insert scan, so the registers are built from scan flip-flops. They shift from bit 0 up.
module scan_register #(parameter WIDTH = 1) (
  input clk, reset_n, scan_enable, scan_in,
  input [WIDTH-1:0] d,
  output [WIDTH-1:0] q
);
  wire [WIDTH:0] chain = {q, scan_in};
  SDFF ff [WIDTH-1:0] (.CK(clk), .RN(reset_n), .D(d), .SE(scan_enable), .SI(chain[WIDTH-1:0]), .Q(q));
endmodule
