import type { Multiplier } from "./multiplier.js";
import type { MultiplierTests } from "./vectors.js";

/** A Verilog constant whose bit i is `bits[i]`. */
function constant(bits: Uint8Array): string {
  if (bits.every((bit) => bit === bits[0])) return `{${bits.length}{1'b${bits[0]}}}`;
  return `${bits.length}'h${BigInt(`0b${bits.toReversed().join("")}`).toString(16)}`;
}

/**
 * A synthesisable module that wraps the multiplier's own, which it names but does not define. It applies a vector
 * per clock from registers and checks the response at the next edge, so the test runs at the speed of the clock.
 */
export function bistVerilog({ circuit, field: { m } }: Multiplier, tests: MultiplierTests): string {
  const { vectors, responses } = tests;
  const width = vectors.length.toString(2).length;
  const step = (index: number): string => `${width}'d${index}`;
  const cases = vectors.map((vector, index) => {
    const [a, b, k] = [vector.subarray(0, m), vector.subarray(m, 2 * m), vector.subarray(2 * m)].map(
      constant,
    );
    const expected = constant(responses[index]);
    return `${step(index)}: begin test_a <= ${a}; test_b <= ${b}; k <= ${k}; expected <= ${expected}; end`;
  });
  const connect = (port: string, bus: string, count: number): string[] =>
    Array.from({ length: count }, (_, bit) => `.${port}${bit}(${bus}[${bit}])`);
  const ports = [
    connect("a", "in_a", m),
    connect("b", "in_b", m),
    connect("k", "k", 3),
    connect("c", "c", m),
  ];
  const bus = `[${m - 1}:0]`;
  return `// c = a * b, except while busy. A pulse on start runs the self-test; when done rises, pass holds its result.
module ${circuit.name}_bist (
  input clock,
  input reset,
  input start,
  input ${bus} a,
  input ${bus} b,
  output ${bus} c,
  output reg busy,
  output reg done,
  output pass
);
  reg [${width - 1}:0] step;
  reg ${bus} test_a, test_b, expected;
  reg [2:0] k;
  reg failed;
  wire ${bus} in_a = busy ? test_a : a;
  wire ${bus} in_b = busy ? test_b : b;
  assign pass = done & ~failed;

  ${circuit.name} multiplier (
    ${ports.flat().join(",\n    ")}
  );

  always @(posedge clock) begin
    if (reset) begin
      busy <= 1'b0;
      done <= 1'b0;
      failed <= 1'b0;
      step <= ${step(0)};
      k <= 3'b111;
    end else if (busy | start) begin
      busy <= 1'b1;
      done <= 1'b0;
      failed <= busy & (failed | (c != expected));
      step <= step + ${step(1)};
      case (step)
        ${cases.join("\n        ")}
        default: begin busy <= 1'b0; done <= 1'b1; step <= ${step(0)}; k <= 3'b111; end
      endcase
    end
  end
endmodule
`;
}
