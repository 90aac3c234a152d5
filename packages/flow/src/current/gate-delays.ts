import { type Circuit, type Delays, InputError, type Place } from "@atspeed/circuit";
import { CircuitNames, quote } from "@atspeed/netlist-io";
import { fileOf, type Input, textOf } from "../job/input.js";

/** The delays, with those of the gates that a file names replaced. */
export function withGateDelays(circuit: Circuit, delays: Delays, input: Input): Delays {
  const file = fileOf(input);
  const names = new CircuitNames(circuit);
  const [rise, fall] = [delays.pins.rise.slice(), delays.pins.fall.slice()];
  for (const [index, line] of textOf(input).split("\n").entries()) {
    const [name, ...rest] = line
      .replace(/(^|\s)#.*/, "")
      .trim()
      .split(/\s+/);
    if (name === "") continue;
    const place = { file, line: index + 1 };
    const given = rest.map((text) => Number(text.replace(",", ".")));
    if (given.length < 1 || given.length > 2 || !given.every((delay) => delay >= 0 && delay <= 1e6)) {
      const remedy = "Write a gate and one or two delays from 0 to 1e6 ns, with spaces between them";
      throw new InputError(`${quote(line)} gives no delay`, remedy, place);
    }
    const gate = gateNamed(names, name, place);
    rise.fill(given[0], circuit.faninStart[gate], circuit.faninStart[gate + 1]);
    fall.fill(given[1] ?? given[0], circuit.faninStart[gate], circuit.faninStart[gate + 1]);
  }
  return { ...delays, pins: { rise, fall } };
}

export function gateNamed(names: CircuitNames, name: string, place?: Place): number {
  const net = names.find(name)?.net;
  if (net !== undefined && net >= names.circuit.firstGate) return net;
  throw new InputError(`no gate drives ${quote(name)}`, "Name a gate by its output net or pin", place);
}
