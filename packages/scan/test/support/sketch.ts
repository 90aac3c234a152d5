// Chips in a few lines: `q0 = SDFF(clk, se, si, XOR(a, q1))`. Cells nest, and the outermost is named after its first
// net, in capitals. Nets named `y…` and `so…` are outputs, `pad…` are two-way, and those that nothing drives are inputs.
// The reader of netlists stands above this package, so it cannot be one of its dependencies.
import { parseDesign, type ParseOptions } from "../../../netlist-io/src/index.js";
import { CELLS, library } from "./library.js";

export function verilogOf(sketch: string) {
  const [nets, driven] = [new Set<string>(), new Set<string>()];
  const instances: string[] = [];
  const names = new Set<string>();

  for (const statement of sketch.split(/[\n;]/).filter((text) => text.trim())) {
    const [left, right] = statement.split("=").map((side) => side.match(/\w+|\)/g) ?? []);

    const read = (targets?: string[]): string => {
      const word = right.shift()!;
      if (word === "0" || word === "1") return `1'b${word}`;
      const cell = CELLS[word];
      if (!cell) return (nets.add(word), word);

      const connections = cell.inputs.map((pin) => `.${pin}(${read()})`);
      if (right.shift() !== ")") throw new Error(`wrong inputs of ${word} in ${statement}`);

      const outputs = targets ?? [`n${instances.length}`];
      outputs.forEach((net, at) => {
        connections.push(`.${Object.keys(cell.outputs)[at]}(${net})`);
        nets.add(net);
        driven.add(net);
      });
      const name = outputs[0].toUpperCase() + (names.has(outputs[0]) ? `_${instances.length}` : "");
      names.add(outputs[0]);
      instances.push(`${word} ${name} (${connections.join(", ")});`);
      return outputs[0];
    };
    read(left);
  }

  const directionOf = (net: string) => {
    if (net.startsWith("pad")) return "inout";
    if (/^(y|so)/.test(net)) return "output";
    return driven.has(net) ? "wire" : "input";
  };
  const ports = [...nets].filter((net) => directionOf(net) !== "wire");
  const declarations = [...nets].map((net) => `${directionOf(net)} ${net};`);
  return [`module top (${ports.join(", ")});`, declarations.join(" "), ...instances, "endmodule\n"].join(
    "\n",
  );
}

export function protocolOf(sketch: string, options: ParseOptions = {}) {
  const netlist = sketch.includes("endmodule") ? sketch : verilogOf(sketch);
  const { protocol, flat } = parseDesign(netlist, { file: "top.v", libraries: [library], ...options });
  return { protocol: protocol!, flat: flat! };
}

export type Sketched = ReturnType<typeof protocolOf>;

/** `!` marks an inversion, and `?` a cell that tests cannot use. */
export function chainsOf({ protocol }: Sketched) {
  return protocol.scan.chains.map(({ scanIn, cells, invertedOut, scanOut }) => {
    const names = cells.map(
      ({ name, inverted, flipFlop }) => `${inverted ? "!" : ""}${name}${flipFlop === undefined ? "?" : ""}`,
    );
    return [scanIn, ...names, `${invertedOut ? "!" : ""}${scanOut}`].join(" ");
  });
}

/** The ports that steer the test, with their levels during capture. */
export function controlsOf({ protocol }: Sketched) {
  return protocol.scan.ports
    .filter(({ role, value }) => value !== undefined && role !== "unused")
    .map(({ name, role, value }) => `${role} ${name}=${value}`)
    .sort()
    .join(", ");
}

export function violationsOf({ protocol }: Sketched) {
  return protocol.violations().map(({ severity, rule, instance }) => `${severity} ${rule} ${instance}`);
}
