import type { FlatNetlist, Range } from "@atspeed/design";

export interface NamedBus {
  readonly name: string;
  readonly range: Range;
}

/** For a name such as `u0/q[3]`, the bus of the source that it is a bit of. An escaped `\q[3] ` is a bit of none. */
export function busFinder(flat: FlatNetlist | undefined): (name: string) => NamedBus | undefined {
  const buses = new Map<string, NamedBus>();
  const scalars = new Set<string>();
  for (const { module, prefix } of flat?.scopes ?? []) {
    module.bits.forEach((owner, bit) => {
      if (typeof owner === "string") {
        if (owner.endsWith("]")) scalars.add(prefix + owner);
      } else if (owner.first === bit)
        buses.set(prefix + owner.name, { name: prefix + owner.name, range: owner });
    });
  }

  for (const { name, range } of flat?.top.ports ?? []) if (range) buses.set(name, { name, range });
  for (const { name, index } of flat?.ports ?? []) if (index !== undefined) scalars.delete(name);

  return (name) => {
    const [, busName = "", index = ""] = /^(.+)\[(-?\d+)\]$/.exec(name) ?? [];
    const bus = scalars.has(name) ? undefined : buses.get(busName);
    return bus && (Number(index) - bus.range.left) * (Number(index) - bus.range.right) <= 0 ? bus : undefined;
  };
}
