// What a Liberty cell does, as stored bits and output formulas.
//
// Each bit of an ff, latch or bank group is a state. So is each node of a state table that a function leads to, once
// for each input_map. A name whose value the library does not give is the input UNDETERMINED. At the end, whatever
// depends on it is dropped: such a state is left out, and such an output has no formula.
import { type Cell, type CellOutput, type State, supplyLevel } from "@atspeed/design";
import { combine, constant, type Formula, input, not, notIf, simplify } from "@atspeed/design/logic";
import { Strength, type Strengths, withoutUndetermined } from "@atspeed/design/reader";
import { LIMITS, quote } from "@atspeed/text";
import { readFunction } from "./function.js";
import { type CellPins, directionOf, expandRange, type Lane, type Pin } from "./pins.js";
import { readStateTable, stateOfNode, type StateTable } from "./state-table.js";
import { attribute, type Group, groupsOf } from "./syntax.js";

const UNDETERMINED = -1;

export type Behaviour = Pick<Cell, "states" | "outputs">;

export function isStorage({ type }: Group): boolean {
  return /^(ff|latch)(_bank)?$/.test(type);
}

export function hasFunction({ group }: Pin): boolean {
  return ["function", "state_function", "internal_node"].some((name) => group.attributes.has(name));
}

/** A resistor is a cell of its own with a constant function. One beside a driver, as in a pad, is left out. */
function strengthsOf(driver: string, value: Formula): Strengths | undefined {
  const isResistor = /^pull_(up|down)$/.test(driver) && value.op === "constant";
  const weak = [0, 1].map((level) => isResistor || driver === "resistive" || driver === `resistive_${level}`);
  const [zero, one] = weak.map((isWeak) => (isWeak ? Strength.Pull : Strength.Strong));
  return weak.includes(true) ? [zero, one] : undefined;
}

export class BehaviourReader {
  /** Per state, how to read it. Reading one may add further ones. */
  readonly #stateReaders: (() => State | undefined)[] = [];
  /** Per variable of a storage group, its bits. */
  readonly #variables = new Map<string, Formula[]>();
  readonly #tables: StateTable[];
  readonly #tableStates = new Map<string, Formula>();
  /** Per pin that other functions mention, its own. */
  readonly #functions = new Map<Pin, Formula>();
  readonly #indexOf: Map<Pin, number>;
  #depth = 0;

  constructor(
    readonly cell: Group,
    readonly all: CellPins,
    /** Those that a netlist connects signals to. */
    readonly pins: readonly Pin[],
    readonly fail: (problem: string, at: Group) => Error,
  ) {
    this.#indexOf = new Map(pins.map((pin, index) => [pin, index]));
    this.#tables = groupsOf(cell, "statetable").map((group) =>
      readStateTable(group, (problem) => fail(problem, group)),
    );
    for (const group of cell.groups.filter(isStorage)) this.#declareStorage(group);
  }

  read(): Behaviour {
    const outputs = this.pins.flatMap((pin, index) => this.#output(pin, index) ?? []);
    const states: (State | undefined)[] = [];
    for (const read of this.#stateReaders) states.push(read());
    return withoutUndetermined(this.pins.length, states, outputs);
  }

  #output(pin: Pin, index: number): CellOutput | undefined {
    const direction = directionOf(pin);
    if (direction !== "output" && !(direction === "inout" && hasFunction(pin))) return undefined;

    const value = this.#functionOf(pin);
    const driver = attribute(pin.group, "driver_type") ?? "";
    let floats = this.#formula(pin.group, "three_state", pin.lane);
    // A bus keeper only holds what others drove.
    const neverDrives = floats ? floats.op === "constant" && floats.value === 1 : direction === "inout";
    if (driver === "bus_hold" && neverDrives) return undefined;

    // Some libraries mark their tie cells as open drain or source, which would then never drive.
    const open = /open_(drain|source)/.exec(driver)?.[1];
    if (open && value.op !== "constant")
      floats = simplify(combine("or", [floats ?? constant(0), notIf(open === "source", value)]));

    const unknownWhen = this.#formula(pin.group, "x_function", pin.lane) ?? constant(0);
    const isKnown =
      unknownWhen.op === "constant" &&
      unknownWhen.value === 0 &&
      !this.cell.attributes.has("contention_condition");
    return {
      pin: index,
      formula: isKnown ? value : undefined,
      floats,
      strengths: strengthsOf(driver, value),
    };
  }

  #addState(read: () => State | undefined): Formula {
    return input(this.pins.length + this.#stateReaders.push(read) - 1);
  }

  #declareStorage(group: Group): void {
    const width = group.type.endsWith("_bank") ? Number(group.names.at(-1)) : 1;
    if (!(Number.isInteger(width) && width >= 1 && width <= LIMITS.cellWidth))
      throw this.fail(`its ${group.type} group does not have from 1 to ${LIMITS.cellWidth} bits`, group);

    const bits = Array.from({ length: width }, (_, position) => {
      const lane = { position, width };
      const stored = this.#addState(() => this.#storedBit(group, lane));
      if (!group.attributes.has("clocked_on_also")) return stored;
      if (attribute(group, "clocked_on_also") === attribute(group, "clocked_on")) return stored;

      // Master and slave: the second clock's edge passes on what the first one's took in.
      return this.#addState(() => ({
        kind: "flip-flop",
        data: stored,
        clock: this.#formula(group, "clocked_on_also", lane),
        ...this.#forced(group, lane),
      }));
    });
    this.#variables.set(group.names[0], bits);
    this.#variables.set(group.names[1], bits.map(not));
  }

  #storedBit(group: Group, lane: Lane): State | undefined {
    const isLatch = group.type.startsWith("latch");
    const data = this.#formula(group, isLatch ? "data_in" : "next_state", lane);
    const clock = this.#formula(group, isLatch ? "enable" : "clocked_on", lane);
    const forced = this.#forced(group, lane);

    if (group.attributes.has("enable_also")) return undefined;
    if (data && clock) return { kind: isLatch ? "latch" : "flip-flop", data, clock, ...forced };
    if (!isLatch) throw this.fail("its ff group lacks next_state or clocked_on", group);
    // With neither, it is a set-reset latch.
    return data || clock ? undefined : { kind: "latch", data: constant(0), clock: constant(0), ...forced };
  }

  #forced(group: Group, lane: Lane): Pick<State, "clear" | "preset" | "whenBoth"> {
    const both = [1, 2].map((variable) => attribute(group, `clear_preset_var${variable}`)).join("");
    return {
      clear: this.#formula(group, "clear", lane) ?? constant(0),
      preset: this.#formula(group, "preset", lane) ?? constant(0),
      whenBoth: both === "LH" ? 0 : both === "HL" ? 1 : undefined,
    };
  }

  /** An input map renames the table's columns, in their order. */
  #tableState(node: string, inputMap: readonly string[], user: Group, lane?: Lane): Formula | undefined {
    const table = this.#tables.find(({ nodes }) => nodes.includes(node));
    if (!table) return undefined;

    const { inputs, nodes } = table;
    const actual = inputs.map((name, at) => inputMap.at(at) ?? name);
    const key = [node, lane?.position, ...actual].join(" ");
    const known = this.#tableStates.get(key);
    if (known) return known;

    const column = (index: number): Formula => {
      const name = index < inputs.length ? actual[index] : inputMap.at(index);
      const other = nodes[index - inputs.length];
      if (other === node) return state;
      if (name === undefined) return this.#tableState(other, inputMap, user, lane) ?? input(UNDETERMINED);
      return name === "-" ? input(UNDETERMINED) : this.#named(name, user, lane);
    };
    const state: Formula = this.#addState(() => stateOfNode(table, nodes.indexOf(node), column));
    this.#tableStates.set(key, state);
    return state;
  }

  #functionOf(pin: Pin): Formula {
    const known = this.#functions.get(pin);
    if (known) return known;
    if (++this.#depth > LIMITS.nesting)
      throw this.fail(`functions refer to more than ${LIMITS.nesting} others`, pin.group);

    // A function that leads back to itself determines nothing.
    this.#functions.set(pin, input(UNDETERMINED));
    const { group, lane } = pin;
    const inputMap = attribute(group, "input_map")?.match(/\S+/g) ?? [];
    const formula =
      this.#tableState(attribute(group, "internal_node") ?? "", inputMap, group, lane) ??
      this.#formula(group, "function", lane) ??
      this.#formula(group, "state_function", lane) ??
      this.#tableState(pin.name, inputMap, group, lane) ??
      input(UNDETERMINED);

    this.#functions.set(pin, formula);
    this.#depth--;
    return formula;
  }

  #formula(group: Group, name: string, lane?: Lane): Formula | undefined {
    const text = attribute(group, name);
    if (text === undefined) return undefined;

    const named = (each: string): Formula => this.#named(each, group, lane);
    return simplify(readFunction(text, named, (problem) => this.fail(problem, group)));
  }

  /** The name of a bus, bundle or bank stands for its member in the same lane as the user. */
  #named(name: string, user: Group, lane?: Lane): Formula {
    const inLane = <T>(members: readonly T[]): T | undefined =>
      members.length === 1 ? members[0] : members.length === lane?.width ? members[lane.position] : undefined;

    const bits = this.#variables.get(name);
    if (bits) return inLane(bits) ?? input(UNDETERMINED);

    const members = this.all.vectors.get(name) ?? (name.includes(":") ? expandRange(name) : undefined);
    const pin = this.all.byName.get(members ? (inLane(members) ?? "") : name);
    if (pin) return this.#valueOn(pin);
    if (members) return input(UNDETERMINED);

    const found = this.#bankBit(name) ?? this.#tableState(name, [], user, lane);
    if (found) return found;

    const level = supplyLevel(name);
    if (level !== undefined) return constant(level);
    if (groupsOf(this.cell, "pg_pin").some(({ names }) => names.includes(name))) return input(UNDETERMINED);
    throw this.fail(`a function names ${quote(name)}, which is none of its pins`, user);
  }

  /** A pin that others may drive, such as a pad, is read from its net. */
  #valueOn(pin: Pin): Formula {
    const direction = directionOf(pin);
    const mayFloat = pin.group.attributes.has("three_state") || pin.group.attributes.has("driver_type");
    if (direction === "internal" || (direction === "output" && !mayFloat)) return this.#functionOf(pin);

    const index = this.#indexOf.get(pin);
    return index === undefined ? constant(supplyLevel(pin.name) ?? 0) : input(index);
  }

  /** `IQ[2]` is the bank's bit in the lane where the cell's buses have index 2. */
  #bankBit(name: string): Formula | undefined {
    const [, variable = "", index = ""] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const bits = this.#variables.get(variable);
    if (!bits) return undefined;

    const alike = this.pins.find((pin) => pin.lane?.width === bits.length && pin.name.endsWith(`[${index}]`));
    return bits.at(alike?.lane?.position ?? Number(index));
  }
}
