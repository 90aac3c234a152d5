// One cycle of a long run as a graph: from the values carried into it and the levels driven in it, to the values
// carried out of it and the levels strobed in it.
import { Level } from "@atspeed/design";
import { type Faults, holds, type SlowSite } from "../engine/faults.js";
import type { EventTables, Table } from "../engine/table.js";
import type { Moment } from "../engine/timeline.js";
import { type Graph, type Literal, not, ZERO } from "../model/graph.js";
import type { Wire } from "../model/model.js";
import { Reduced } from "./reduce.js";
import { SymbolicMachine } from "./symbolic.js";
import { CAN_BE, constantOf, valueSets } from "./value-sets.js";

export interface Cycle {
  readonly graph: Graph;
  readonly carried: readonly Carried[];
  readonly inputs: readonly Column[];
  readonly outputs: readonly Column[];
}

/** A value that one cycle leaves to the next. */
export interface Carried {
  readonly variable: Literal;
  next: Literal;
  /** The literal in the kernel that holds it before the first cycle, and after the last. */
  readonly home: Literal;
}

/** A column of a table, and its wire in the cycle's graph. */
export interface Column extends Wire {
  readonly table: Table;
  readonly column: number;
}

/** A column that is driven: its variables in the model, and the values that it gives them. */
interface Drive extends Column {
  readonly valueSet: number;
  readonly floatsSet: number;
}

/** A slow site that matters in this run, and in the cycle's graph its lanes and the recent values of its input. */
interface SlowPin {
  readonly site: SlowSite;
  readonly rise: Literal;
  readonly fall: Literal;
  readonly history: readonly Carried[];
  recent: Literal[];
}

/**
 * The cycle that the machine has just played, for as long as the tables go on. Absent if a loop is active or the
 * states might not settle. `history` is that of the faults, loaded.
 */
export function cycleOf(
  faults: Faults,
  history: readonly Literal[],
  moments: readonly Moment[],
  tables: readonly EventTables[],
): Cycle | undefined {
  const { machine } = faults;
  const drives = moments.map(({ isStrobe, events }) =>
    isStrobe ? [] : events.flatMap((event) => drivesOf(tables[event].pins)),
  );
  const sets = valueSets(faults, history, drivenSets(drives.flat()));

  const reduced = new Reduced(machine.model, sets);
  const strobes = moments.map(({ isStrobe, events }) => {
    const strobed = isStrobe ? [tables[events[0]].pins, tables[events[0]].contention ?? []].flat() : [];
    return strobed.flatMap((table) =>
      table.wires.map(({ value, floats }, column) => ({
        table,
        column,
        value: reduced.copy(value),
        floats: reduced.copy(floats),
      })),
    );
  });
  // What is driven is carried too, whether or not anything reads it during this run.
  for (const [variable] of drivenSets(drives.flat())) reduced.copy(variable);
  if (reduced.hasLoop) return undefined;

  return new CycleBuilder(reduced, faults, history).build(moments, drives, strobes);
}

function drivesOf(table: Table): Drive[] {
  return table.wires.map(({ value, floats }, column) => {
    const levels = table.levelsIn(column);
    const driven = levels & ~(1 << Level.Floating);
    const mayFloat = levels !== driven;
    const valueSet = driven | (mayFloat ? CAN_BE.unknown : 0);
    const floatsSet = (driven ? CAN_BE.zero : 0) | (mayFloat ? CAN_BE.one : 0);
    return { table, column, value, floats, valueSet, floatsSet };
  });
}

function* drivenSets(drives: readonly Drive[]): Generator<[Literal, number]> {
  for (const { value, floats, valueSet, floatsSet } of drives) {
    yield [value, valueSet];
    yield [floats, floatsSet];
  }
}

class CycleBuilder {
  readonly #machine: SymbolicMachine;
  readonly #slowSites: [index: number, site: SlowSite][];
  readonly #carried: Carried[] = [];
  readonly #inputs: Column[] = [];

  constructor(
    readonly reduced: Reduced,
    faults: Faults,
    readonly history: readonly Literal[],
  ) {
    this.#slowSites = [...faults.slowSites.entries()].filter(
      ([, { low, high }]) => reduced.reads(low) || reduced.reads(high),
    );
    for (const [, { input }] of this.#slowSites) reduced.copy(input);
    this.#machine = new SymbolicMachine(reduced);
  }

  build(
    moments: readonly Moment[],
    drives: readonly Drive[][],
    strobes: readonly Column[][],
  ): Cycle | undefined {
    const machine = this.#machine;
    const variables = this.#carryVariables(drives.flat());
    const slowPins = this.#slowSites.map(([index, site]) => this.#slowPin(site, index));
    machine.start();

    const outputs: Column[] = [];
    for (const [index, { isStrobe, recent }] of moments.entries()) {
      for (const { table, column, value, floats } of strobes[index])
        outputs.push({ table, column, value: machine.valueOf(value), floats: machine.valueOf(floats) });
      if (isStrobe) continue;

      for (const drive of drives[index]) this.#drive(drive);
      for (const pin of slowPins) this.#hold(pin, recent);
      if (!machine.settle()) return undefined;
      for (const pin of slowPins) pin.recent.unshift(machine.valueOf(this.reduced.copy(pin.site.input)));
    }

    for (const [variable, carried] of variables) carried.next = machine.valueOf(variable);
    for (const { history, recent } of slowPins)
      history.forEach((carried, age) => (carried.next = recent[age]));
    return { graph: machine.graph, carried: this.#carried, inputs: this.#inputs, outputs };
  }

  /** A pin whose last drive in the cycle is constant, as a clock's is, starts each cycle at that constant. */
  #carryVariables(drives: readonly Drive[]): [Literal, Carried][] {
    const lastDriven = new Map(drivenSets(drives));
    const variables: [Literal, Carried][] = [];
    for (const [variable, home] of this.reduced.origins) {
      const set = lastDriven.get(home) ?? this.reduced.sets[home];
      let value = constantOf(set);
      if (value === undefined) {
        const carried = this.#carry(home, set);
        variables.push([variable, carried]);
        value = carried.variable;
      }
      this.#machine.set(variable, value);
    }
    return variables;
  }

  #slowPin(site: SlowSite, index: number): SlowPin {
    const { sets } = this.reduced;
    const lanes = (home: Literal): Literal => (home === ZERO ? ZERO : this.#carry(home, 0).variable);
    const set = sets[site.input] | sets[site.low] | sets[site.high];
    const history = this.history.map((first) => this.#carry(first + 2 * index, set));
    const recent = history.map(({ variable }) => variable);
    return { site, rise: lanes(site.rise), fall: lanes(site.fall), history, recent };
  }

  #carry(home: Literal, set: number): Carried {
    const variable = this.#variable(set);
    const carried = { variable, next: variable, home };
    this.#carried.push(carried);
    return carried;
  }

  #drive({ table, column, value, floats, valueSet, floatsSet }: Drive): void {
    const constants = [constantOf(valueSet), constantOf(floatsSet)];
    if (constants.includes(undefined)) {
      const input = { table, column, value: this.#variable(valueSet), floats: this.#variable(floatsSet) };
      this.#inputs.push(input);
      constants[0] ??= input.value;
      constants[1] ??= input.floats;
    }
    this.#set(value, constants[0] as Literal);
    this.#set(floats, constants[1] as Literal);
  }

  #hold(pin: SlowPin, recent: number): void {
    const { graph } = this.#machine;
    pin.recent.length = recent;
    const [low, high] = holds((a, b) => graph.and(a, b), pin, pin.recent, not);
    this.#set(pin.site.low, low);
    this.#set(pin.site.high, high);
  }

  /** Sets a variable of the model. */
  #set(variable: Literal, value: Literal): void {
    if (this.reduced.reads(variable)) this.#machine.set(this.reduced.copy(variable), value);
  }

  #variable(set: number): Literal {
    return this.#machine.graph.variable((set & CAN_BE.unknown) === 0);
  }
}
