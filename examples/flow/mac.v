// Multiplies two 4-bit numbers, and adds the product to a running sum one cycle later.
module mac (
  input clk, reset_n, clear,
  input [3:0] a, b,
  output reg [7:0] sum
);
  reg [3:0] x, y;
  wire [7:0] product = x * y;

  always @(posedge clk) begin
    x <= a;
    y <= b;
  end

  always @(posedge clk or negedge reset_n)
    if (!reset_n) sum <= 0;
    else if (clear) sum <= 0;
    else sum <= sum + product;
endmodule
