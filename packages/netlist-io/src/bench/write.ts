import { type Circuit, NetKind, nextStateNet } from "@atspeed/circuit";
import { KEYWORD_OF_KIND } from "../cells/primitives.js";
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
      const keyword = kind === NetKind.Buf ? "BUFF" : KEYWORD_OF_KIND.get(kind)?.toUpperCase();
      driver = `${keyword}(${names.inputsOf(circuit, net).join(", ")})`;
    }
    lines.push(`${nets[net]} = ${driver}`);
  }
  return `${lines.concat(buffers).join("\n")}\n`;
}
