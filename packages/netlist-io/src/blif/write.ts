import { type Circuit, controllingValue, inversion, isXor, NetKind, nextStateNet } from "@atspeed/circuit";
import { inputsWithUnknowns, type Warn, WrittenNames } from "../write/names.js";

const FORBIDDEN = /[\s\p{Cc}#]|\\$/gu;
/** A parity cover doubles with each input, so a wider XOR is split. */
const WIDEST_XOR = 8;

export function writeBlif(circuit: Circuit, warn: Warn): string {
  const names = new WrittenNames(circuit, { forbidden: FORBIDDEN, sharesPorts: true }, warn);
  const { nets, outputs } = names;
  const inputs = new Set(inputsWithUnknowns(circuit, warn));
  const lines = [`.model ${circuit.name.replace(FORBIDDEN, "_") || "top"}`];
  if (inputs.size > 0) lines.push(`.inputs ${[...inputs].map((net) => nets[net]).join(" ")}`);
  if (outputs.length > 0) lines.push(`.outputs ${outputs.join(" ")}`);
  const cover = (operands: string[], net: string, rows: string[]): void => {
    lines.push([`.names ${[...operands, net].join(" ")}`, ...rows].join("\n"));
  };

  for (let net = circuit.inputCount; net < circuit.netCount; net++) {
    const kind = circuit.kind[net];
    const operands = names.inputsOf(circuit, net);
    if (kind === NetKind.FlipFlop) lines.push(`.latch ${nets[nextStateNet(circuit, net)]} ${nets[net]} 2`);
    else if (kind < NetKind.And) {
      if (!inputs.has(net)) cover([], nets[net], kind === NetKind.One ? ["1"] : []);
    } else if (isXor(kind)) {
      while (operands.length > WIDEST_XOR) {
        const part = names.fresh(nets[net]);
        cover(operands.splice(-WIDEST_XOR), part, parityRows(WIDEST_XOR, 1));
        operands.push(part);
      }
      cover(operands, nets[net], parityRows(operands.length, 1 - inversion(kind)));
    } else {
      // One row: the output while no input controls it.
      const idle = controllingValue(kind) === 1 ? 0 : 1;
      cover(operands, nets[net], [`${String(idle).repeat(operands.length)} ${idle ^ inversion(kind)}`]);
    }
  }
  outputs.forEach((name, output) => {
    const net = nets[circuit.endpoints[output]];
    if (name !== net) cover([net], name, ["1 1"]);
  });
  return `${lines.join("\n")}\n.end\n`;
}

function parityRows(width: number, parity: number): string[] {
  const rows = Array.from({ length: 2 ** width }, (_, row) => row.toString(2).padStart(width, "0"));
  return rows.filter((row) => row.replaceAll("0", "").length % 2 === parity).map((row) => `${row} 1`);
}
