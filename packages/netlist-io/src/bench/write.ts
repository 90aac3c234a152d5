import { type Circuit, inversion, isXor, NetKind, nextStateNet } from "@atspeed/circuit";
import { KEYWORD_OF_KIND } from "@atspeed/design/reader";
import { observedUnknowns, type Warn, WrittenNames } from "../write/names.js";

export function writeBench(circuit: Circuit, warn: Warn): string {
  const names = new WrittenNames(circuit, { forbidden: /[\s\p{Cc}(),=#]/gu, sharesPorts: true }, warn);
  const { nets } = names;
  const unknowns = observedUnknowns(circuit);
  if (unknowns.size > 0) warn?.("Unknown nets are written as UNKNOWN, which other tools do not read.");
  const lines = [`# ${circuit.name.replace(/[\s\p{Cc}]/gu, " ")}`];
  const buffers: string[] = [];
  for (let net = 0; net < circuit.inputCount; net++) lines.push(`INPUT(${nets[net]})`);
  names.outputs.forEach((name, output) => {
    const net = nets[circuit.endpoints[output]];
    // The reader's name for a repeated OUTPUT line goes back to being one.
    const isRepeat = name.startsWith(net) && /^\$(\d*\$)?out\d+$/.test(name.slice(net.length));
    lines.push(`OUTPUT(${isRepeat ? net : name})`);
    if (name !== net && !isRepeat) buffers.push(`${name} = BUFF(${net})`);
  });
  for (let net = circuit.inputCount; net < circuit.netCount; net++) {
    const kind = circuit.kind[net];
    let driver = unknowns.has(net) ? "UNKNOWN" : kind === NetKind.One ? "vdd" : "gnd";
    if (kind === NetKind.FlipFlop) driver = `DFF(${nets[nextStateNet(circuit, net)]})`;
    else if (kind >= NetKind.And) {
      const operands = names.inputsOf(circuit, net);
      // Other tools, ABC among them, take an XOR of two inputs only. Splitting it keeps every path and its tests.
      while (isXor(kind) && operands.length > 2) {
        const part = names.fresh(nets[net]);
        lines.push(`${part} = XOR(${operands.splice(-2).join(", ")})`);
        operands.push(part);
      }
      const written = isXor(kind) && operands.length === 1 ? NetKind.Buf + inversion(kind) : kind;
      const keyword = written === NetKind.Buf ? "BUFF" : KEYWORD_OF_KIND.get(written)?.toUpperCase();
      driver = `${keyword}(${operands.join(", ")})`;
    }
    lines.push(`${nets[net]} = ${driver}`);
  }
  return `${lines.concat(buffers).join("\n")}\n`;
}
