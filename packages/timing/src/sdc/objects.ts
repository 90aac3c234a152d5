// What the names and queries of SDC stand for in a netlist.
import { type Cell, type FlatNetlist, NONE } from "@atspeed/design";
import { quote } from "@atspeed/text";
import { clockPinsOf, isOutputPin } from "../sta/cell-arcs.js";
import { Arguments } from "./arguments.js";
import type { Clock } from "./constraints.js";
import { type DesignObject, type Item, itemsOf, NotUnderstood, textOf, type Value } from "./tcl.js";

type Kind = DesignObject["kind"];

const GETTERS = new Map<string, Kind>(
  (["port", "pin", "cell", "net", "clock"] as const).map((kind) => [`get_${kind}s`, kind]),
);
export const QUERIES = [...GETTERS.keys(), "all_inputs", "all_outputs", "all_clocks", "all_registers"];

/** `*` and `?` are wild. It backs up only to the last `*`, so no pattern takes long. */
function fitsPattern(name: string, pattern: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let place = 0; place < name.length;) {
    if (pattern[at] === "*") [star, resume] = [at++, place];
    else if (pattern[at] === "?" || pattern[at] === name[place]) [at, place] = [at + 1, place + 1];
    else if (star < 0) return false;
    else [at, place] = [star + 1, ++resume];
  }
  return /^\**$/.test(pattern.slice(at));
}

export class DesignObjects {
  readonly #byName = new Map<Kind, Map<string, DesignObject>>();
  /** Per slot, its instance. */
  readonly owners: Int32Array;

  constructor(
    readonly flat: FlatNetlist,
    private readonly clocks: readonly Clock[],
    private readonly onNoMatch: (problem: string) => void,
  ) {
    this.owners = new Int32Array(flat.slotNet.length);
    flat.cells.forEach(({ pins }, instance) => {
      const first = flat.firstSlot.items[instance];
      this.owners.fill(instance, first, first + pins.length);
    });
  }

  /** A bare name is tried as each of these kinds in turn. */
  resolve(value: Value, kinds: readonly Kind[]): DesignObject[] {
    return itemsOf(value).flatMap((item) => {
      if (typeof item !== "string") return [item];
      for (const kind of kinds) {
        const found = this.#matching(kind, item);
        if (found.length > 0) return found;
      }
      this.onNoMatch(`no ${kinds.join(" or ")} matches ${quote(item)}`);
      return [];
    });
  }

  netOf({ kind, id }: DesignObject): number {
    if (kind === "port") return this.flat.ports[id].net;
    return kind === "pin" ? this.flat.slotNet.items[id] : kind === "net" ? id : NONE;
  }

  /** The nearest clock that starts on this net or before it, short of flip-flops. */
  clockBefore(start: number): number | undefined {
    const { flat } = this;
    const nets = new Set([start]);
    for (const net of nets) {
      const clock = this.clocks.findIndex((each) => each.nets.includes(net));
      if (clock >= 0) return clock;

      const cell = flat.cells[flat.driver[net]] as Cell | undefined;
      if (!cell || cell.states.some(({ kind }) => kind === "flip-flop")) continue;
      for (const pin of cell.pins.keys()) nets.add(flat.netOn(flat.driver[net], pin));
    }
    return undefined;
  }

  pinsOf(instance: number): DesignObject[] {
    const { flat } = this;
    const [first, name] = [flat.firstSlot.items[instance], flat.instanceName(instance)];
    return flat.cells[instance].pins.map((pin, at) => ({
      kind: "pin",
      id: first + at,
      name: `${name}/${pin}`,
    }));
  }

  query(command: string, values: readonly Value[]): DesignObject[] {
    const kind = GETTERS.get(command);
    if (kind)
      return this.#get(
        kind,
        new Arguments(values, "quiet hierarchical leaf include_generated_clocks filter= of_objects="),
      );
    if (command === "all_clocks") return this.#matching("clock", "*");
    if (command === "all_registers")
      return this.#registers(new Arguments(values, "cells clock_pins data_pins output_pins edge_triggered"));

    const skipsClocks = new Arguments(values, "no_clocks").has("no_clocks");
    const clockNets = new Set(skipsClocks ? this.clocks.flatMap(({ nets }) => nets) : []);
    return this.#matching("port", "*").filter(({ id }) => {
      const { direction, net } = this.flat.ports[id];
      return direction !== (command === "all_inputs" ? "output" : "input") && !clockNets.has(net);
    });
  }

  #get(kind: Kind, given: Arguments): DesignObject[] {
    const [owners, filter] = [given.get("of_objects"), given.get("filter")];
    const named = (item: Item): DesignObject[] => {
      const pattern = textOf(item);
      const below = given.has("hierarchical") ? this.#matching(kind, `*/${pattern}`) : [];
      const found = [...new Set([...this.#matching(kind, pattern), ...below])];
      if (found.length === 0 && !given.has("quiet")) this.onNoMatch(`no ${kind} matches ${quote(pattern)}`);
      return found;
    };

    let found =
      owners === undefined ? itemsOf(given.operands[0] ?? "*").flatMap(named) : this.#related(kind, owners);
    if (given.has("include_generated_clocks")) {
      const masters = new Set(found.map(({ id }) => id));
      found = this.#matching("clock", "*").filter(
        ({ id }) => masters.has(id) || masters.has(this.clocks[id].master ?? -1),
      );
    }
    return filter === undefined ? found : found.filter((object) => this.#passes(object, textOf(filter)));
  }

  #related(kind: Kind, value: Value): DesignObject[] {
    const owners = this.resolve(value, kind === "pin" ? ["cell", "net"] : ["pin", "port", "net"]);
    const cells = owners.filter((owner) => owner.kind === "cell");
    const nets = new Set(owners.map((owner) => this.netOf(owner)));
    nets.delete(NONE);

    if (kind === "cell" && owners.every((owner) => owner.kind === "pin"))
      return owners.map(({ id }) => ({
        kind,
        id: this.owners[id],
        name: this.flat.instanceName(this.owners[id]),
      }));
    if (kind === "cell" || kind === "clock" || (kind !== "pin" && cells.length > 0))
      throw new NotUnderstood(`-of_objects is not read for these ${kind}s`);

    const onNets =
      nets.size > 0 ? this.#matching(kind, "*").filter((each) => nets.has(this.netOf(each))) : [];
    return [...cells.flatMap(({ id }) => this.pinsOf(id)), ...onNets];
  }

  #registers(given: Arguments): DesignObject[] {
    const { cells, firstSlot } = this.flat;
    const registers = this.#matching("cell", "*").filter(({ id }) =>
      cells[id].states.some(({ kind }) => kind === "flip-flop" || !given.has("edge_triggered")),
    );
    if (!given.options.some(([name]) => name.endsWith("_pins"))) return registers;

    return registers.flatMap(({ id }) =>
      this.pinsOf(id).filter((each) => {
        const pin = each.id - firstSlot.items[id];
        if (isOutputPin(cells[id], pin)) return given.has("output_pins");
        return given.has(clockPinsOf(cells[id]).includes(pin) ? "clock_pins" : "data_pins");
      }),
    );
  }

  #passes(object: DesignObject, filter: string): boolean {
    const holds = (term: string): boolean => {
      const [, attribute, relation, wanted] =
        /^\s*@?(\w+)\s*([=!][=~])\s*"?([^\s"()]*)"?\s*$/.exec(term) ?? [];
      if (attribute === undefined) throw new NotUnderstood(`the filter ${quote(filter)} is not read`);

      const value = this.#attribute(object, attribute);
      const expected = attribute === "direction" ? wanted.replace(/put$/, "") : wanted;
      return (
        (relation[1] === "~" ? fitsPattern(value, expected) : value === expected) === (relation[0] === "=")
      );
    };
    return filter.split("||").some((all) => all.split("&&").every(holds));
  }

  #attribute({ kind, id, name }: DesignObject, attribute: string): string {
    const { cells, ports, firstSlot } = this.flat;
    if (attribute === "full_name") return name;
    if (attribute === "name" || attribute === "lib_pin_name") return name.slice(name.lastIndexOf("/") + 1);
    if (kind === "cell" && attribute === "ref_name") return cells[id].name;
    if (kind === "cell" && attribute === "is_sequential") return String(cells[id].states.length > 0);
    if (kind === "port" && attribute === "direction") return ports[id].direction.replace(/put$/, "");
    if (kind === "pin" && attribute === "direction")
      return isOutputPin(cells[this.owners[id]], id - firstSlot.items[this.owners[id]]) ? "out" : "in";
    throw new NotUnderstood(`the attribute ${quote(attribute)} of a ${kind} is unknown`);
  }

  #matching(kind: Kind, written: string): DesignObject[] {
    const pattern = written.replaceAll("\\", "");
    const index = this.#index(kind);
    const exact = index.get(pattern);
    if (exact) return [exact];

    // A bus stands for its bits, and an instance of a module for its cells.
    const patterns = [pattern, kind === "cell" ? `${pattern}/*` : `${pattern}[*]`];
    const [start] = pattern.split(/[*?]/);
    const found: DesignObject[] = [];
    for (const [name, object] of index)
      if (name.startsWith(start) && patterns.some((each) => fitsPattern(name, each))) found.push(object);

    // The pin of a module is a net inside it.
    return found.length === 0 && kind === "pin" && pattern.includes("/")
      ? this.#matching("net", pattern)
      : found;
  }

  #index(kind: Kind): Map<string, DesignObject> {
    const index = this.#byName.get(kind) ?? new Map(this.#all(kind).map((object) => [object.name, object]));
    if (kind !== "clock") this.#byName.set(kind, index);
    return index;
  }

  #all(kind: Kind): DesignObject[] {
    const { flat } = this;
    if (kind === "clock") return this.clocks.map(({ name }, id) => ({ kind, id, name }));
    if (kind === "port") return flat.ports.map(({ name }, id) => ({ kind, id, name }));
    if (kind === "net") return flat.namedNets().map(([name, id]) => ({ kind, id, name }));

    const instances = [...flat.cells.keys()].filter((instance) => flat.localNames[instance]);
    if (kind === "pin") return instances.flatMap((instance) => this.pinsOf(instance));
    return instances.map((id) => ({ kind, id, name: flat.instanceName(id) }));
  }
}
