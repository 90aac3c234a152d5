// Inputs of a given size, in the shapes that make a careless reader or engine quadratic.
import { generatedDesign } from "./design.js";

const range = (length: number): number[] => [...Array(length).keys()];
const each = (length: number, text: (at: number) => string, separator = ""): string =>
  range(length).map(text).join(separator);

export function randomLogic(gates: number): string {
  return [...generatedDesign(gates, 1)].join("");
}

/** Each flip-flop takes the XOR of the one before it and an input. */
export function shiftRegister(stages: number): string {
  const body = each(
    stages,
    (at) => `d${at} = XOR(${at > 0 ? `q${at - 1}` : "b"}, a)\nq${at} = DFF(d${at})\n`,
  );
  return `INPUT(a)\nINPUT(b)\nOUTPUT(q${stages - 1})\n${body}`;
}

export function wideGate(kind: "AND" | "XOR"): (inputs: number) => string {
  return (inputs) =>
    `${each(inputs, (at) => `INPUT(a${at})\n`)}OUTPUT(y)\ny = ${kind}(${each(inputs, (at) => `a${at}`, ", ")})\n`;
}

export function inverterChain(depth: number): string {
  return `INPUT(n0)\nOUTPUT(n${depth})\n${each(depth, (at) => `n${at + 1} = NOT(n${at})\n`)}`;
}

/** Six stages, each of which doubles the paths, so that a report names every net many times. */
export function longNames(length: number): string {
  const net = (at: number): string => `n${at}${"x".repeat(length)}`;
  const body = each(
    6,
    (at) => `p${at} = AND(${net(at)}, a)\nq${at} = AND(${net(at)}, b)\n${net(at + 1)} = OR(p${at}, q${at})\n`,
  );
  return `INPUT(a)\nINPUT(b)\nINPUT(${net(0)})\nOUTPUT(${net(6)})\n${body}`;
}

/** Chains of two scan cells, each with its own ports. */
export function shortChains(chains: number): string {
  const cell = (name: string, scanIn: string, data: string, output: string): string =>
    `SDFF ${name} (.CK(clk), .RN(rn), .SE(se), .SI(${scanIn}), .D(${data}), .Q(${output}));\n`;
  const body = each(
    chains,
    (at) =>
      `XOR2 g${at} (.A(a), .B(so[${at}]), .Y(d[${at}]));\n` +
      cell(`f${at}`, `si[${at}]`, `d[${at}]`, `q[${at}]`) +
      cell(`h${at}`, `q[${at}]`, `d[${at}]`, `so[${at}]`),
  );
  const bus = `[${chains - 1}:0]`;
  return `module chip (input clk, rn, se, a, input ${bus} si, output ${bus} so);\nwire ${bus} d, q;\n${body}endmodule\n`;
}

/** Cells with no scan: a ring of flip-flops with a little logic between them. */
export function plainCells(flipFlops: number): string {
  const body = each(flipFlops, (at) => {
    const [before, earlier] = [1, 2].map((back) => `q[${(at + flipFlops - back) % flipFlops}]`);
    return (
      `NAND2 n${at} (.A(${earlier}), .B(a), .Y(m[${at}]));\nXOR2 g${at} (.A(${before}), .B(m[${at}]), .Y(d[${at}]));\n` +
      `DFFR f${at} (.CK(clk), .RN(rn), .D(d[${at}]), .Q(q[${at}]));\n`
    );
  });
  return `module chip (input clk, rn, a, output y);\nwire [${flipFlops - 1}:0] m, d, q;\n${body}assign y = q[0];\nendmodule\n`;
}

/** STIL with its patterns written out so many times over. */
export function repeatedPatterns(stil: string, times: number): string {
  const [first, last] = [stil.indexOf('\n  "', stil.indexOf("\nPattern ")), stil.lastIndexOf("}")];
  return stil.slice(0, first) + stil.slice(first, last).repeat(times) + stil.slice(last);
}

export function manyProcesses(processes: number): string {
  const body = each(
    processes,
    (at) => `process (a) variable v : integer; begin
  if a > ${at} then v := 1; else v := 0; end if;
  if a < ${at} then v := v + 2; end if;
  y(${at}) <= v = 3;
end process;\n`,
  );
  return `package p is type flags is array (0 to ${processes - 1}) of boolean; end;\nuse work.p.all;
entity e is port (a : in integer range 0 to 65535; y : out flags); end;\narchitecture r of e is begin\n${body}end;\n`;
}
