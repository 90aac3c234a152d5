import type { Circuit } from "@atspeed/circuit";
import type { FlatNetlist, Range } from "@atspeed/design";

export interface NamedBus {
  readonly name: string;
  readonly range: Range;
}

/** By the name of a port or flip-flop, such as `u0/q[3]`, the bus that it is a bit of. */
export type Buses = ReadonlyMap<string, NamedBus>;

/** The buses that a design's ports and flip-flops came from. An escaped name such as `\q[3] ` is a bit of none. */
export function busesOf(circuit: Circuit, flat: FlatNetlist): Buses {
  const wanted = new Set(circuit.netNames.slice(circuit.inputCount, circuit.sourceCount));
  const buses = new Map<string, NamedBus>();

  for (const { module, prefix } of flat.scopes) {
    let bus: NamedBus | undefined;
    module.bits.forEach((owner, bit) => {
      if (typeof owner === "string") return;
      if (!bus || bit === owner.first) bus = { name: prefix + owner.name, range: owner };

      const name = prefix + module.bitName(bit);
      if (wanted.has(name)) buses.set(name, bus);
    });
  }

  const ports = new Map(flat.top.ports.map(({ name, range }) => [name, range && { name, range }]));
  for (const { name, port } of flat.ports) {
    const bus = ports.get(port);
    if (bus) buses.set(name, bus);
    else buses.delete(name);
  }
  return buses;
}
