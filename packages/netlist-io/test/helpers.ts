import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Circuit, type Delays, evaluate, InputError, inversion, isXor } from "@atspeed/circuit";
import type { CellLibrary } from "@atspeed/design";
import { dataPath, scratchFolder } from "@atspeed/testing";
import { parseDesign, parseLiberty, type ParseOptions } from "../src/index.js";

export const fixture = (name: string) => readFileSync(new URL(name, import.meta.url));
export const data = (name: string) => readFileSync(dataPath(name));
export const cells = parseLiberty(fixture("cells.lib"), { file: "cells.lib" });

const loaded = new Map<string, CellLibrary>();
export function dataLibrary(name: string) {
  if (!loaded.has(name)) loaded.set(name, parseLiberty(data(name), { file: name }));
  return loaded.get(name)!;
}
export const SKY130 = "liberty/sky130hd_tt.lib.gz";
export const NANGATE = "liberty/nangate45_typ.lib.gz";

/** A module `top` on the test library. */
export function design(ports: string, body: string, options: ParseOptions = {}) {
  return parseDesign(`module top (${ports});\n${body}\nendmodule\n`, {
    file: "top.v",
    libraries: [cells],
    ...options,
  });
}

export function tsvRows(name: string) {
  return String(fixture(name))
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
}

export function pathFaults(circuit: Circuit) {
  const paths = Array.from(circuit.kind, (_, net) => (net < circuit.sourceCount ? 1n : 0n));
  circuit.fanin.forEach((net, pin) => (paths[circuit.pinGate[pin]] += paths[net]));
  return 2n * circuit.endpoints.reduce((sum, net) => sum + paths[net], 0n);
}

export const sourceNames = (circuit: Circuit) => circuit.netNames.slice(0, circuit.sourceCount);

/** Per endpoint, its value for every vector. The first of `order` is the lowest bit of the vector's number. */
export function truth(circuit: Circuit, order = sourceNames(circuit)) {
  const tables = Array.from(circuit.endpoints, () => "");
  const places = sourceNames(circuit).map((name) => order.indexOf(name));
  for (let row = 0; row < 2 ** order.length; row++) {
    const values = evaluate(
      circuit,
      places.map((place) => (place < 0 ? 0 : (row >> place) & 1)),
    );
    circuit.endpoints.forEach((net, at) => (tables[at] += "01x"[values[net]]));
  }
  return tables;
}

/** Per endpoint, the longest path from the sources that `starts` accepts. */
export function longest(circuit: Circuit, delays: Delays, starts = (net: number) => net >= 0) {
  const edges = ["rise", "fall"] as const;
  const times = edges.map((edge) =>
    Array.from(circuit.kind, (_, net) =>
      net < circuit.sourceCount && starts(net) ? delays.sources[edge][net] : -Infinity,
    ),
  );
  circuit.fanin.forEach((net, pin) => {
    const gate = circuit.pinGate[pin];
    const kind = circuit.kind[gate];
    edges.forEach((edge, at) => {
      const before = isXor(kind) ? Math.max(times[0][net], times[1][net]) : times[at ^ inversion(kind)][net];
      times[at][gate] = Math.max(times[at][gate], before + delays.pins[edge][pin]);
    });
  });
  return Array.from(circuit.endpoints, (net, end) =>
    Math.max(...edges.map((edge, at) => times[at][net] + delays.endpoints[edge][end])),
  );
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

/** A scratch folder with these files, in which to run outside programs. */
export function workshop(files: Record<string, string | Uint8Array>) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return {
    run: (program: string, ...args: string[]) =>
      execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 }),
    read: (name: string) => readFileSync(join(cwd, name)),
  };
}

/** The design that small.sdf belongs to. */
export const small = () =>
  design(
    "input clk, a, b, output y",
    "DFF r (.CK(clk), .D(y), .Q(q), .QN(qn)); MUX \\u.m  (.A(a), .B(q), .S(qn), .Y(n)); AOI o (.A(n), .B(b), .C(b), .Y(y));",
  );
