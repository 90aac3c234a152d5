import { type Circuit, NetKind, nextStateNet } from "@atspeed/circuit";
import { KEYWORD_OF_KIND } from "@atspeed/design";
import { type Warn, WrittenNames } from "../write/names.js";
import { verilogIdentifier as identifier } from "./identifier.js";

/** Preprocessors act on macros, strings and comments even inside an escaped name. */
const FORBIDDEN = /[\s\p{Cc}`"]|\/(?=[/*])/gu;

/** Gate primitives, unnamed because ABC reads no others, and `reg`s on an added clock port. */
export function writeVerilog(circuit: Circuit, warn: Warn): string {
  const { inputCount, sourceCount, netCount, kind } = circuit;
  const names = new WrittenNames(circuit, { forbidden: FORBIDDEN, sharesPorts: false }, warn);
  const nets = names.nets.map(identifier);
  const outputs = names.outputs.map(identifier);
  const clock = sourceCount > inputCount ? [names.fresh("clock")] : [];
  const inputs = [...clock, ...nets.slice(0, inputCount)];
  const isOutput = new Set(outputs);

  const ports = [...inputs, ...outputs].map((name) => `\n  ${name}`).join(",");
  const lines = [`module ${identifier(circuit.name.replace(FORBIDDEN, "_") || "top")} (${ports}\n);`];
  for (const name of inputs) lines.push(`  input ${name};`);
  for (const name of outputs) lines.push(`  output ${name};`);
  for (let net = inputCount; net < netCount; net++) {
    if (net < sourceCount) lines.push(`  reg ${nets[net]};`);
    else if (!isOutput.has(nets[net])) lines.push(`  wire ${nets[net]};`);
  }
  for (let net = sourceCount; net < netCount; net++) {
    if (kind[net] < NetKind.And) lines.push(`  assign ${nets[net]} = 1'b${"01x"[kind[net] - NetKind.Zero]};`);
    else {
      const terminals = [nets[net], ...names.inputsOf(circuit, net).map(identifier)];
      lines.push(`  ${KEYWORD_OF_KIND.get(kind[net])} (${terminals.join(", ")});`);
    }
  }
  outputs.forEach((name, output) => {
    const net = nets[circuit.endpoints[output]];
    if (name !== net) lines.push(`  assign ${name} = ${net};`);
  });
  if (clock.length > 0) {
    lines.push(`  always @ (posedge ${clock[0]}) begin`);
    for (let net = inputCount; net < sourceCount; net++)
      lines.push(`    ${nets[net]} <= ${nets[nextStateNet(circuit, net)]};`);
    lines.push("  end");
  }
  return `${lines.join("\n")}\nendmodule\n`;
}
