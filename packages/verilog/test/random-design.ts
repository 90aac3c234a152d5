// Random structural Verilog. Each item of the top module drives four bits of its output, with one kind of construct.
import type { Random } from "@atspeed/circuit";

export const HEADER = `\`ifndef HEADER
\`define HEADER // Guards against a second reading.
\`define WIDTH 3
\`define PICK(select, one, other) ((select) ? (one) : \\
  (other))
\`define GATE(kind, out, in) kind (out, in, c)
\`endif
`;

const PARTS = `
module scale #(parameter W = 2, parameter [3:0] MASK = 4'h9, parameter K = 1) (input [W-1:0] i, output [3:0] o);
  localparam TOP = W > 2 ? W - 1 : 0;
  wire [2*W-1:0] twice = {2{i}};
  assign o = (twice >> K) ^ MASK ^ {i[TOP], {(W-1){1'b0}}};
endmodule
module outer (i, o);
  parameter N = 2;
  parameter signed [1:0] S = 1;
  input [N-1:0] i;
  output [3:0] o;
  scale #(.W(N), .MASK(S)) inner (.i(i), .o(o));
endmodule
module wide (input [3:0] i, output [3:0] o); assign o = i; endmodule
module pulled (output o); pullup (o); endmodule
module watcher (input i); integer count = 0; always @(i) count = count + 1; endmodule
module unused_helper; reg [7:0] memory [0:3]; initial memory[0] = 8'd1 + 1; endmodule
primitive reset_flop (output reg q, input d, input clock, input reset_n, input notifier);
  table
    0 r 1 ? : ? : 0; 1 p 1 ? : ? : 1; ? n ? ? : ? : -; * ? ? ? : ? : -; // No endtable yet.
    ? ? 0 ? : ? : 0; ? ? r ? : ? : -; ???*:?:x;
  endtable
endprimitive
primitive toggle (q, clock, t, set_n); output q; reg q; input clock, t, set_n; initial q = 1'b0;
  table f 1 1 : 0 : 1; f 1 1 : 1 : 0; f 0 1 : ? : -; r ? ? : ? : -; ? * ? : ? : -; ? ? 0 : ? : 1; ? ? (?1) : ? : -; endtable
endprimitive
primitive edge_reset (q, d, clock, reset_n); output q; reg q; input d, clock, reset_n;
  table 0 r ? : ? : 0; 1 r 1 : ? : 1; ? r 0 : 0 : 0; ? (?0) ? : ? : -; * ? ? : ? : -; ? ? (?0) : ? : 0; ? ? (?1) : ? : -; endtable
endprimitive
primitive low_latch (q, d, gate_n); output q; reg q; input d, gate_n;
  table (?0) 0 : ? : 0; (?1) 0 : ? : 1; 0 (?0) : ? : 0; 1 (?0) : ? : 1; ? 1 : ? : -; endtable
endprimitive`;

export function randomDesign(random: Random, itemCount: number) {
  const pick = <T>(list: readonly T[]): T => list[random.below(list.length)];
  const word = (list: string) => pick(list.split(" "));
  const bit = () => word("a[0] a[1] a[2] b[0] b[1] s[0] s[2] c d");
  const digits = (count: number) => Array.from({ length: count }, () => random.below(2)).join("");

  const literal = () => {
    const width = 1 + random.below(5);
    const [base, radix] = pick([
      ["b", 2],
      ["o", 8],
      ["d", 10],
      ["H", 16],
    ] as const);
    const sized = `${width}${word("' 's 's")}${base} ${parseInt(digits(width), 2).toString(radix)}`;
    return pick([sized, sized, word("ONE NEGATIVE RANGED WHOLE RANGED[2:1] `WIDTH'd5")]);
  };
  const constant = (depth: number): string => {
    if (depth === 0) return literal();
    const [one, other] = [constant(depth - 1), constant(random.below(depth))];
    return pick([
      `(${one} ${word("+ - * < <= > >= === !== & ^")} ${other})`,
      `(-${one})`,
      `(${one} ${word("/ % **")} 3'sd2)`,
    ]);
  };
  const expression = (depth: number): string => {
    const inner = () => expression(depth - 1);
    if (depth === 0)
      return pick([
        word("a b s s s c a[2:1] b[0+:2] s[ONE+:2] a[`WIDTH-1-:2] s[2:0]"),
        constant(random.below(3)),
        "s",
      ]);
    return pick([
      () => `(${word("~ ~ ! & | ^ ~& ~| ~^")}${inner()})`,
      () => `(${inner()} ${word("& | ^ ~^ && ||")} ${inner()} ${word("& | ^ ^~")} ${inner()})`,
      () => `(${inner()} ${word("== !=")} ${inner()})`,
      () => `(${inner()} ${word("<< >> >>> <<<")} ${random.below(4)})`,
      () => `\`PICK(${inner()}, ${inner()}, ${inner()})`,
      () => `${word("$signed $unsigned")}(${inner()})`,
      () => `{${inner()}, {ONE+1{${inner()}}}}`,
    ])();
  };

  const strengths = () =>
    pick([
      `${word("strong pull weak highz")}0, ${word("strong pull weak")}1`,
      `highz1, ${word("strong pull weak")}0`,
    ]);
  const driver = (net: string) =>
    pick([
      `bufif${word("0 1")} (${net}, ${bit()}, ${bit()});`,
      `notif1 (${strengths()}) (${net}, ${bit()}, ${bit()});`,
      `assign ${net} = ${bit()} ? ${bit()} : 1'bz;`,
      `nand (highz1, ${word("strong pull")}0) #1 (${net}, ${bit()}, ${bit()});`,
      `assign (${word("weak pull")}1, ${word("weak pull")}0) ${net} = ${bit()} ^ d;`,
    ]);
  const table = (name: string) => {
    const rows = Array.from({ length: 4 }, (_, row) => {
      const inputs = row.toString(2).padStart(2, "0");
      return pick([
        `${inputs}${word("? b")}:${digits(1)};`,
        `${inputs} 0 : ${digits(1)}; ${inputs} 1 : ${word("0 1 x")};`,
        `${inputs}1:1;`,
      ]);
    });
    return `primitive ${name} (y, p, q, r); output y; input p, q, r; table ${rows.join(" ")} endtable endprimitive`;
  };

  const definitions: string[] = [];
  const perBit = (y: string, drive: (net: string, at: number) => string) =>
    [0, 1, 2, 3].map((at) => drive(`${y}[${at}]`, at)).join(" ");
  const kinds: ((y: string) => string)[] = [
    ...[1, 1, 2, 2, 3].map((depth) => (y: string) => `assign ${y} = ${expression(depth)};`),
    (y) => `assign ${y} = ${constant(3)};`,
    (y) => `assign ${y} = ${word("-3 7 'sd9 'hz 4'bx1z0 2'sbx0 $clog2(9)")};`,
    (y) => `assign ${y} = 8'b${digits(8)} >> {${bit()}, b};`,
    (y) => `wide ${y}_u (${word("-1 2'sb10 2'sb01 3'd6 NEGATIVE")}, ${y});`,
    (y) => `scale #(3, ${literal()}) ${y}_u (a, ${y});`,
    (y) => `scale #(.K(${random.below(3)}), .W()) ${y}_u (b, ${y});`,
    (y) => `outer ${y}_u (s, ${y}); defparam ${y}_u.N = \`WIDTH, ${y}_u.S = ${literal()};`,
    (y) =>
      `\`${word("ifdef ifndef")} ${word("HEADER GIVEN ABSENT")}\n assign ${y} = a;\n\`elsif GIVEN\n assign ${y} = \`GIVEN;\n\`else\n oops\n\`endif`,
    (y) => perBit(y, (net) => `\`GATE(${word("and nor xnor bufif0")}, ${net}, ${bit()});`),
    (y) =>
      perBit(
        y,
        (net) =>
          `${driver(net)} ${driver(net)} ${pick(["", `pulldown (${net});`, `pullup (weak1) (${net});`])}`,
      ),
    (y) =>
      perBit(
        y,
        (net, at) => `${word("tri0 tri1")} ${y}_${at}; ${driver(`${y}_${at}`)} tran (${net}, ${y}_${at});`,
      ),
    (y) => perBit(y, (net, at) => `pulled ${y}_${at} (${net}); bufif1 (${net}, ${bit()}, ${bit()});`),
    (y) =>
      `not (${y}_n, d); tranif1 (${y}[0], ${y}_n, high); tranif0 (${y}[1], ${y}_n, high); pmos (${y}[2], c, 1'b0); cmos (${y}[3], c, high, 1'b1);`,
    (y) => {
      definitions.push(table(`${y}_table`));
      return perBit(y, (net) => `${y}_table #1 (${net}, ${bit()}, ${bit()}, ${bit()});`);
    },
    (y) => `reset_flop (${y}[0], ${bit()}, clk, rn, notifier); toggle ${y}_t (${y}[1], clk, ${bit()}, rn);
      low_latch (${y}[2], ${bit()}, clk); edge_reset (${y}[3], ${y}[2], clk, rn);`,
    (y) => `reg [3:0] ${y}_r; assign ${y} = ${y}_r; always @(${word("posedge negedge")} clk) begin
      ${y}_r[0] = ${bit()}; ${y}_r[1] = ~${y}_r[0]; if (${bit()}) ${y}_r[0] = ${bit()}; ${y}_r[3:2] <= ${y}_r[1:0]; $write(""); end`,
    (y) => `reg [3:0] ${y}_r; assign ${y} = ${y}_r; always @(posedge clk, negedge rn)
      if (rn == 0) ${y}_r <= #1 ${literal()}; else if (${bit()}) ${y}_r <= ${expression(1)};`,
    (y) => `reg [3:0] ${y}_r; assign ${y} = ${y}_r; always @* begin ${y}_r = a;
      if (${bit()}) ${y}_r[1:0] = ${expression(1)}; else if (c) ${y}_r[3] = ${y}_r[0]; end`,
    (y) =>
      `reg [3:0] ${y}_r; assign ${y} = ${y}_r; always @(clk or rn or s) if (!rn) ${y}_r <= ${literal()}; else if (clk) ${y}_r <= s;`,
  ];

  const items = Array.from({ length: itemCount }, (_, at) => kinds[at % kinds.length](`y${at}`));
  const text = `\`include "header.vh"
    \`include "header.vh"
    module top (input [\`WIDTH-1:0] a, input [0:1] b, input signed [2:0] s, input c, d, clk, rn,
      output [3:0] ${items.map((_, at) => `y${at}`).join(", ")});
      parameter ONE = 1, NEGATIVE = -3'sd2;
      localparam [3:0] RANGED = -2;
      localparam signed [4:0] WHOLE = 2 ** 4 + NEGATIVE;
      parameter real PERIOD = 2.5;
      supply1 high;
      reg notifier;
      watcher w (c);
      always @(posedge clk) if (c) $display("a remark"); else begin $write(""); end
      ${items.join("\n")}
    endmodule ${PARTS}\n${definitions.join("\n")}`;
  return { text, items };
}
