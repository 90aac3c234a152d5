import { type FlatNetlist, indexInBus, type Instance, type Module, widthOf } from "@atspeed/design";

/**
 * Replaces each array of cells by its members, under the names that they have in a layout. Each can then be edited by
 * itself, and OpenSTA, which reads no arrays, reads the result. Says whether there was any.
 */
export function spellOutArrays({ netlist, cells }: FlatNetlist): boolean {
  // Where a pin may be wider than a bit, a member's part of a connection cannot be told from its width.
  const mayHaveBuses = new Set(
    cells.filter(({ origin, buses }) => origin === "box" || buses?.size).map(({ name }) => name),
  );
  const isArrayOfCells = ({ range, type, isPrimitive, parameters, connections }: Instance): boolean =>
    range !== undefined &&
    !isPrimitive &&
    !parameters &&
    !netlist.modules.has(type) &&
    connections.every(
      ({ pin, bits }) => typeof pin === "string" && (bits.length < 2 || !mayHaveBuses.has(type)),
    );

  let found = false;
  for (const module of netlist.modules.values()) {
    for (const instance of module.instances()) {
      if (!isArrayOfCells(instance)) continue;
      spellOut(module, instance);
      found = true;
    }
  }
  return found;
}

function spellOut(module: Module, array: Instance): void {
  const { name, type, attributes, connections } = array;
  const range = array.range!;
  array.remove();

  for (let offset = widthOf(range) - 1; offset >= 0; offset--) {
    const own = connections.map(({ pin, bits }) => [pin, bits.length > 1 ? bits[offset] : bits] as const);
    const member = module.addInstance(type, `${name}[${indexInBus(range, offset)}]`, Object.fromEntries(own));
    if (attributes) member.attributes = attributes;
  }
}
