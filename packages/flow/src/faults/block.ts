import { type Circuit, InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";

/** The nets driven from inside an instance: by the name of their cell if they have one, else by their own. */
export function netsInBlock({ cells, netNames }: Circuit, block: string): number[] {
  const stem = block.replace(/^\/|[/.]$/g, "");
  const isInside = (name: string): boolean =>
    name === stem || name.startsWith(`${stem}/`) || name.startsWith(`${stem}.`);
  const nets = [...netNames.keys()].filter((net) =>
    isInside(cells?.instanceNames[cells.netInstance[net]] ?? netNames[net]),
  );
  if (nets.length > 0) return nets;
  throw new InputError(
    `nothing lies in a block named ${quote(block)}`,
    "Give the path of an instance, as in cpu/alu",
  );
}
