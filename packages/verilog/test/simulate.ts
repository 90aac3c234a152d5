// A top module under the same vectors in our own simulator and in Icarus. A vector has a digit per input bit, and a
// response one of 0, 1, x and z per output bit, both in the order of the header.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ChipSimulator } from "@atspeed/chip-sim";
import { InputError } from "@atspeed/circuit";
import { type CellOptions, type FlatNetlist, flatten } from "@atspeed/design";
import { scratchFolder } from "@atspeed/testing";
import { readVerilog, type VerilogOptions } from "../src/index.js";

export function flatOf(text: string, options: VerilogOptions & CellOptions = {}) {
  return flatten(readVerilog(text, { file: "m.v", ...options }), options);
}

const pinsOf = (flat: FlatNetlist, wanted: boolean) =>
  Int32Array.from([...flat.ports.keys()].filter((pin) => (flat.ports[pin].direction === "input") === wanted));

export function ourResponses(flat: FlatNetlist, vectors: string[]) {
  const [inputs, outputs] = [pinsOf(flat, true), pinsOf(flat, false)];
  const events = [
    { kind: "drive", time: 0, pins: inputs, values: Uint8Array.from(vectors.join(""), Number) },
    { kind: "strobe", time: 9, pins: outputs, values: new Uint8Array(outputs.length) },
  ] as const;

  const responses = vectors.map(() => Array<string>(outputs.length).fill("0"));
  new ChipSimulator(flat).replay([{ label: "all", runs: [{ cycles: vectors.length, period: 10, events }] }], {
    onDifference: ({ cycle, pin, actual }) => void (responses[cycle][outputs.indexOf(pin)] = "01xz"[actual]),
  });
  return responses.map((response) => response.join(""));
}

/** Per output, its value under each vector in turn. The first input is the highest bit of a vector's number. */
export function truth(flat: FlatNetlist) {
  const count = pinsOf(flat, true).length;
  const vectors = Array.from({ length: 2 ** count }, (_, row) => row.toString(2).padStart(count, "0"));
  const responses = ourResponses(flat, vectors);
  return [...responses[0]].map((_, output) => responses.map((response) => response[output]).join(""));
}

export function icarusResponses(
  files: Record<string, string>,
  { top }: FlatNetlist,
  vectors: string[],
  flags: string[] = [],
) {
  const ports = (wanted: boolean) => top.ports.filter(({ direction }) => (direction === "input") === wanted);
  const names = (wanted: boolean) =>
    `{${ports(wanted)
      .map(({ name }) => name)
      .join()}}`;
  const bench = `\`timescale 1ns/1ps
    module bench;
    ${top.ports.map(({ name, direction, bits }) => `${direction === "input" ? "reg" : "wire"} [${bits.length}:1] ${name};`).join("\n")}
    ${top.name} dut (${top.ports.map(({ name }) => name).join()});
    initial begin #1
    ${vectors.map((vector) => `${names(true)} = ${vector.length}'b${vector}; #100 $display("=%b", ${names(false)});`).join("\n")}
    $finish; end endmodule`;

  const cwd = scratchFolder();
  for (const [name, text] of Object.entries({ ...files, "bench.v": bench }))
    writeFileSync(join(cwd, name), text);
  const run = (program: string, args: string[]) =>
    execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
  run("iverilog", ["-gstrict-expr-width", "-sbench", ...flags, "bench.v", "m.v"]);
  return run("vvp", ["a.out"]).match(/(?<=^=)\w+/gm);
}

/** The message of the InputError that something must throw. */
export function refusal(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("it was accepted");
}
