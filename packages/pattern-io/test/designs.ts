import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Circuit, FREE, NetKind, seededRandom, type TestMode, testRules, X } from "@atspeed/circuit";
import { parseDesign, parseLiberty } from "@atspeed/netlist-io";
import { randomCircuit, scratchFolder } from "@atspeed/testing";
import { enforceTestMode } from "../src/index.js";

export const sample = (name: string) => readFileSync(new URL(`samples/${name}`, import.meta.url), "utf8");
const cellModels = new URL("../../../examples/flow/cells.v", import.meta.url);
export const libraries = [parseLiberty(readFileSync(new URL("cells.lib", cellModels)))];
export const readDesign = (text: string) => parseDesign(text, { libraries });

export type Style = "chains" | "cells" | "regs";
const ODD = ["", '"', "';}", "%41", "[1..2]", "*/", "\\", "%s", "+{", "//", "=#"];
const GATES = ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"];

/** A random design with odd names. Its flip-flops are cells on chains with inverters, cells on none, or regs. */
export function randomVerilog(seed: number, style: Style) {
  const random = seededRandom(seed, 7);
  const circuit = randomCircuit(seed, { inputs: 3, flipFlops: 5, gates: 20, unknowns: false });
  const { inputCount, sourceCount, outputCount, kind, endpoints } = circuit;
  const odd = (name: string) => `\\${name}${ODD[random.below(ODD.length)]} `;
  const nets = circuit.netNames.map(odd);
  const outputs = Array.from({ length: outputCount }, (_, at) => odd(`out${at}`));
  const ports = [
    ...nets.slice(0, inputCount).map((net) => `input ${net}`),
    ...outputs.map((net) => `output ${net}`),
  ];
  const body = nets
    .slice(inputCount)
    .map((net, at) => `${style === "regs" && at < 5 ? "reg" : "wire"} ${net};`);
  outputs.forEach((name, at) => body.push(`buf (${name}, ${nets[endpoints[at]]});`));
  for (let net = sourceCount; net < nets.length; net++) {
    const inputs = [...circuit.fanin.subarray(circuit.faninStart[net], circuit.faninStart[net + 1])].map(
      (from) => nets[from],
    );
    if (kind[net] < NetKind.And) body.push(`assign ${nets[net]} = 1'b${kind[net] - NetKind.Zero};`);
    else body.push(`${GATES[kind[net] - NetKind.And]} #0.1 (${[nets[net], ...inputs]});`);
  }
  const cut = inputCount + 1 + random.below(4);
  const link = (to: string, from: string) =>
    body.push(`${random.below(2) ? "not" : "buf"} (${to}, ${from});`);
  for (let net = inputCount; net < sourceCount; net++) {
    const data = nets[endpoints[outputCount + net - inputCount]];
    if (style === "regs") {
      body.push(`always @(posedge clk) ${nets[net]} <= ${data};`);
      continue;
    }
    if (style === "chains")
      link(`link${net}`, net === inputCount ? "si[0]" : net === cut ? "si[1]" : nets[net - 1]);
    const scan = style === "chains" ? `.SE(se), .SI(link${net})` : ".SE(1'b0), .SI(1'b0)";
    body.push(`SDFF ${odd(`ff${net}`)} (.CK(clk), .RN(rn), ${scan}, .D(${data}), .Q(${nets[net]}));`);
  }
  if (style === "chains") {
    ports.push("input se", "input [1:0] si", "output [0:1] so");
    link("so[0]", nets[cut - 1]);
    link("so[1]", nets[sourceCount - 1]);
  }
  return `\`timescale 1ns / 1ps\nmodule top (input clk, input rn, ${ports.join(", ")});\n${body.join("\n")}\nendmodule\n`;
}

/** Random pairs that obey the mode, with some values left open. */
export function randomPairs(circuit: Circuit, mode: TestMode, seed: number, count: number) {
  const random = seededRandom(seed, 8);
  const { origin, fixed } = testRules(circuit, mode);
  const draw = (rule: number) => (rule !== FREE || random.below(8) === 0 ? X : random.below(2));
  const pairs = Array.from({ length: count }, () => ({
    v1: Uint8Array.from(fixed, draw),
    v2: Uint8Array.from(origin, draw),
  }));
  enforceTestMode(circuit, { pairs }, mode);
  return pairs;
}

/** Runs a testbench in Icarus. */
export function simulate(netlist: string, testbench: Iterable<string>) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "top.v"), netlist);
  writeFileSync(join(cwd, "bench.v"), [...testbench].join(""));
  // A quote in one of the names would hide the directives of every later file from the preprocessor.
  execFileSync("iverilog", ["-s", "atspeed_testbench", fileURLToPath(cellModels), "bench.v", "top.v"], {
    cwd,
  });
  const { status, stdout } = spawnSync("vvp", ["a.out"], { cwd, encoding: "utf8" });
  return { status, stdout };
}
