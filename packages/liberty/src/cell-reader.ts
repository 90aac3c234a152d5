import { type Cell, type CellOutput, type ClockGate, type State, supplyLevel } from "@atspeed/design";
import {
  combine,
  constant,
  type Formula,
  input,
  inputsOf,
  not,
  simplify,
  substitute,
} from "@atspeed/design/logic";
import { LIMITS, quote } from "@atspeed/text";
import { readFunction } from "./function.js";
import { attribute, type Group, groupsOf } from "./syntax.js";
import type { TimingReader } from "./tables.js";

/** Stands for a node whose value Liberty gives as a state table, which is not evaluated. */
const OPAQUE = -1;
const NOT_MODELLED = ["bus", "bundle", "ff_bank", "latch_bank", "memory"];

export function readCell(group: Group, timing: TimingReader): Cell {
  return new CellReader(group, timing).read();
}

class CellReader {
  readonly #pinGroups = new Map<string, Group>();
  readonly #pins: string[];
  readonly #powerPins: string[];
  readonly #storage: Group[];
  /** Per pin that other functions mention, its own; null while that is being read. */
  readonly #functions = new Map<string, Formula | null>();

  constructor(
    readonly cell: Group,
    readonly timing: TimingReader,
  ) {
    for (const group of groupsOf(cell, "pin"))
      for (const name of group.names) this.#pinGroups.set(name, group);
    const isSupplyPin = (name: string): boolean =>
      this.#direction(name) !== "output" && supplyLevel(name) !== undefined;
    const names = [...this.#pinGroups.keys()];
    this.#pins = names.filter((name) => this.#direction(name) !== "internal" && !isSupplyPin(name));
    this.#powerPins = groupsOf(cell, "pg_pin").flatMap((group) => group.names);
    this.#storage = [...groupsOf(cell, "ff"), ...groupsOf(cell, "latch")];
  }

  read(): Cell {
    const pins = this.#pins;
    const common = {
      name: this.cell.names[0],
      pins,
      powerPins: this.#powerPins,
      area: this.timing.number(this.cell, "area"),
    };
    if (this.#storage.length > 1 || this.cell.groups.some(({ type }) => NOT_MODELLED.includes(type))) {
      return { ...common, origin: "box", outputs: [], states: [] };
    }
    const groups = pins.flatMap((name) => this.#pinGroups.get(name) ?? []);
    const clockGate = this.#clockGate(groups);
    const outputs = groups.flatMap((group, pin): CellOutput[] => {
      const direction = this.#direction(pins[pin]);
      if (direction !== "output" && !(direction === "inout" && group.attributes.has("function"))) return [];
      if (clockGate) return [{ pin }];
      const floats = this.#formula(group, "three_state");
      return [
        { pin, formula: this.#formula(group, "function") ?? this.#formula(group, "state_function"), floats },
      ];
    });
    const cell: Cell = {
      ...common,
      origin: "library",
      outputs,
      states: [],
      timing: this.timing.read(pins, groups),
    };
    const [storage] = this.#storage;
    if (clockGate || !storage) return { ...cell, clockGate };
    if (storage.type === "ff") return { ...cell, states: [this.#flipFlop(storage)] };
    const [data, enable] = [this.#formula(storage, "data_in"), this.#formula(storage, "enable")];
    return {
      ...cell,
      states: [
        { kind: "latch", data: data ?? constant(0), clock: enable ?? constant(0), ...this.#forced(storage) },
      ],
    };
  }

  #forced(group: Group): Pick<State, "clear" | "preset"> {
    return {
      clear: this.#formula(group, "clear") ?? constant(0),
      preset: this.#formula(group, "preset") ?? constant(0),
    };
  }

  #flipFlop(group: Group): State {
    const [next, clock] = [this.#formula(group, "next_state"), this.#formula(group, "clocked_on")];
    if (!next || !clock) throw this.#error("its ff group lacks a usable next_state or clocked_on", group);
    const enablePin = this.#scanPin("enable", /^(SE|SCE|TE)$/);
    const inPin = this.#scanPin("in", /^(SI|SCD|SD|TI)$/);
    // The function itself says which level shifts, and whether these are scan pins at all.
    const shiftsAt = ([1, 0] as const).find((level) => {
      const left = simplify(substitute(next, (pin) => (pin === enablePin ? constant(level) : input(pin))));
      return enablePin >= 0 && inputsOf(left).join() === String(inPin);
    });
    return {
      kind: "flip-flop",
      data: next,
      clock,
      ...this.#forced(group),
      scan: shiftsAt === undefined ? undefined : { enablePin, shiftsAt, inPin },
    };
  }

  #scanPin(role: "enable" | "in", usualName: RegExp): number {
    const declared = [this.cell, ...groupsOf(this.cell, "test_cell")]
      .flatMap((group) => groupsOf(group, "pin"))
      .find(
        (pin) =>
          attribute(pin, "nextstate_type") === `scan_${role}` ||
          attribute(pin, "signal_type")?.startsWith(`test_scan_${role}`),
      );
    return this.#pins.findIndex((name) => (declared ? name === declared.names[0] : usualName.test(name)));
  }

  #clockGate(groups: Group[]): ClockGate | undefined {
    const style = attribute(this.cell, "clock_gating_integrated_cell");
    const [clockPin, enablePin, testPin] = ["clock", "enable", "test"].map((role) =>
      groups.findIndex((group) => attribute(group, `clock_gate_${role}_pin`) === "true"),
    );
    if (!style?.startsWith("latch_") || clockPin < 0 || enablePin < 0) return undefined;
    const enables = testPin < 0 ? [enablePin] : [enablePin, testPin];
    // These attributes give no polarity. A name that says "active low" leaves the cell's output unknown.
    if (enables.some((pin) => /(_[BN]|^(TE|SE|EN)[BN])$/i.test(this.#pins[pin]))) return undefined;
    const enable = combine("or", enables.map(input));
    return {
      clockPin,
      testPin: testPin < 0 ? undefined : testPin,
      enable,
      falling: style.includes("negedge"),
    };
  }

  #direction(name: string): string | undefined {
    return this.#pinGroups.get(name)?.attributes.get("direction")?.[0];
  }

  #formula(group: Group, name: string): Formula | undefined {
    const text = attribute(group, name);
    if (text === undefined) return undefined;
    const formula = readFunction(
      text,
      (each) => this.#named(each, group),
      (problem) => this.#error(problem, group),
    );
    return inputsOf(formula).includes(OPAQUE) ? undefined : simplify(formula);
  }

  #named(name: string, user: Group): Formula {
    const state = this.#storage[0]?.names.indexOf(name) ?? -1;
    if (state >= 0) return state === 0 ? input(this.#pins.length) : not(input(this.#pins.length));
    const direction = this.#direction(name);
    if (direction !== "output" && this.#pins.includes(name)) return input(this.#pins.indexOf(name));
    const group = this.#pinGroups.get(name);
    if (group && (direction === "output" || direction === "internal")) {
      if (!this.#functions.has(name)) {
        if (this.#functions.size >= LIMITS.nesting)
          throw this.#error(`functions refer to more than ${LIMITS.nesting} others`, user);
        this.#functions.set(name, null);
        this.#functions.set(name, this.#formula(group, "function") ?? null);
      }
      return this.#functions.get(name) ?? input(OPAQUE);
    }
    const level = supplyLevel(name);
    if (level !== undefined) return constant(level);
    const nodes = groupsOf(this.cell, "statetable").flatMap((table) => table.names.join(" ").split(/\s+/));
    if (nodes.includes(name) || this.#powerPins.includes(name)) return input(OPAQUE);
    throw this.#error(`a function names ${quote(name)}, which is none of its pins`, user);
  }

  #error(problem: string, group: Group): Error {
    const remedy = `Correct the library, or use --black-box ${this.cell.names[0]}`;
    return this.timing.syntax.error(`in cell ${quote(this.cell.names[0])}, ${problem}`, remedy, group.offset);
  }
}
