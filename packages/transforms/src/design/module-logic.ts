// The logic of one module that a transform may change, as trees of gates over the module's bits.
import { NetKind } from "@atspeed/circuit";
import type { Cell, Instance, Module } from "@atspeed/design";
import type { Formula } from "@atspeed/design/logic";
import {
  type CellChooser,
  CellWriter,
  leavesOf,
  type Placement,
  type Tree,
  treeOf,
  withLeaves,
} from "@atspeed/design/mapping";
import { GATE_KEYWORDS, gateCell } from "@atspeed/design/reader";
import type { Editable } from "./editable.js";

export interface Output {
  readonly bit: number;
  readonly tree: Tree;
}

/** An instance of a combinational cell or of a gate primitive. */
export interface Gate {
  readonly instance: Instance;
  readonly isChosen: boolean;
  /** Those that are connected. */
  readonly outputs: readonly Output[];
  /** For the cells that take its place. */
  readonly placement: Placement;
}

/** One bit of one connection. */
export interface Sink {
  readonly instance: Instance;
  readonly pin: string | number;
  readonly offset: number;
}

export class ModuleLogic {
  readonly writer: CellWriter;
  /** Each after those that feed it. Gates in and behind a loop are left out. */
  readonly gates: readonly Gate[];
  readonly #drivers = new Map<number, Gate>();
  /** The bits that something reads which cannot be rewired: a port, an assignment or a statement. */
  readonly #pinned = new Set<number>();
  /** Those and the bits that an instance reads which is not among the gates. */
  readonly #readOutside = new Set<number>();

  constructor(
    readonly module: Module,
    editable: Editable,
    chooserFor: (cell: Cell) => CellChooser | undefined,
  ) {
    this.writer = new CellWriter(module);
    const sources = new Map(Array.from(module.assignments(), ({ target, source }) => [target, source]));
    const instances = [...module.instances()];
    this.gates = inOrder(
      instances.flatMap((instance) => {
        const use = editable.useOf(module, instance);
        return (use && gateOf(instance, use, chooserFor(use.cell), sources)) ?? [];
      }),
    );
    for (const gate of this.gates) for (const { bit } of gate.outputs) this.#drivers.set(bit, gate);

    for (const bit of [...module.ports.flatMap(({ bits }) => bits), ...sources.values(), ...bitsInText(module)])
      this.#pinned.add(bit);
    const own = new Set(this.gates.map(({ instance }) => instance));
    for (const instance of instances.filter((each) => !own.has(each)))
      for (const { bits } of instance.connections) for (const bit of bits) this.#readOutside.add(bit);
  }

  /** The tree on a bit, if one of the gates drives it. */
  treeOn(bit: number): Tree | undefined {
    return this.#drivers.get(bit)?.outputs.find((output) => output.bit === bit)?.tree;
  }

  isPinned(bit: number): boolean {
    return this.#pinned.has(bit);
  }

  isReadOutside(bit: number): boolean {
    return this.#pinned.has(bit) || this.#readOutside.has(bit);
  }

  /** Per bit, the connections that it is on at present, its driver's included. */
  connections(): Map<number, Sink[]> {
    const sinks = new Map<number, Sink[]>();
    for (const instance of this.module.instances()) addConnections(sinks, instance);
    return sinks;
  }

  /** Takes out the gate, and drives these in its place. The first gets its name. */
  replace({ instance, placement }: Gate, outputs: readonly Output[]): void {
    instance.remove();
    outputs.forEach(({ bit, tree }, at) => this.writer.drive(bit, tree, at === 0 ? placement : { ...placement, name: undefined }));
  }

  /** Removes those of the inverters that have lost their last reader to `edit`. */
  sweepAfter(edit: () => void): void {
    const inverters = this.gates.filter(({ outputs }) => outputs.length === 1 && isInverter(outputs[0].tree));
    const before = this.connections();
    edit();

    const after = this.connections();
    const readers = new Map(Array.from(after, ([bit, sinks]) => [bit, sinks.length - 1]));
    for (const { outputs: [{ bit }] } of inverters.reverse()) {
      if (this.isPinned(bit) || readers.get(bit) !== 0 || before.get(bit)!.length === 1) continue;
      const [{ instance }] = after.get(bit)!;
      for (const { bits } of instance.connections) for (const each of bits) readers.set(each, readers.get(each)! - 1);
      instance.remove();
    }
  }
}

export function isInverter(tree?: Tree): tree is Tree & { op: "leaf" } {
  return tree?.op === "leaf" && tree.inverted;
}

export function addConnections(sinks: Map<number, Sink[]>, instance: Instance): void {
  for (const { pin, bits } of instance.connections) {
    bits.forEach((bit, offset) => (sinks.get(bit) ?? sinks.set(bit, []).get(bit)!).push({ instance, pin, offset }));
  }
}

export function rewire({ instance, pin, offset }: Sink, bit: number): void {
  instance.connect(pin, instance.bitsOn(pin).with(offset, bit));
}

/** Undefined if an input is open or floats, or an output is constant. */
function gateOf(
  instance: Instance,
  { cell, isChosen }: { cell: Cell; isChosen: boolean },
  chooser: CellChooser | undefined,
  sources: ReadonlyMap<number, number>,
): Gate | undefined {
  const { connections, name, attributes, isPrimitive } = instance;
  const isByPosition = typeof connections.at(0)?.pin === "number";
  const bitOn = (pin: number): number | undefined => {
    const bits = instance.bitsOn(isByPosition ? pin : cell.pins[pin]);
    return bits.length === 1 && bits[0] >= 0 ? bits[0] : undefined;
  };

  const formulas = isPrimitive ? [{ pin: 0, formula: formulaOfPrimitive(instance) }] : cell.outputs;
  const outputs: Output[] = [];
  for (const { pin, formula } of formulas) {
    const [bit, tree] = [bitOn(pin), formula && treeOf(formula)];
    if (bit === undefined) continue;
    if (!tree || leavesOf(tree).some(({ index }) => bitOn(index) === undefined)) return undefined;
    outputs.push({ bit, tree: withLeaves(tree, (leaf) => ({ ...leaf, index: sourceOf(sources, bitOn(leaf.index)!) })) });
  }
  if (outputs.length === 0) return undefined;

  const supplies = new Map(connections.flatMap(({ pin, bits }) => (cell.powerPins?.includes(String(pin)) ? [[String(pin), bits] as const] : [])));
  return { instance, isChosen, outputs, placement: { chooser, name, replaces: cell, supplies, attributes } };
}

/** From the instance itself, since primitives with no name cannot be told apart in the flat netlist. */
function formulaOfPrimitive({ type, connections }: Instance): Formula | undefined {
  const kind = GATE_KEYWORDS.get(type);
  // A buffer or an inverter with more terminals has several outputs.
  if (kind === undefined || (kind >= NetKind.Buf && connections.length > 2)) return undefined;
  return gateCell(kind, connections.length - 1).outputs[0].formula;
}

/** Follows plain assignments back. They may form a ring. */
function sourceOf(sources: ReadonlyMap<number, number>, given: number): number {
  let bit = given;
  for (let steps = 0; steps < sources.size && (sources.get(bit) ?? -1) >= 0; steps++) bit = sources.get(bit)!;
  return bit;
}

/** The bits of every wire whose name occurs in what the module keeps as text. */
function bitsInText(module: Module): number[] {
  const words = new Set(module.text.statements.flatMap((text) => text.match(/\\\S+|[\w$]+/g) ?? []));
  return [...words].flatMap((word) => module.wire(word.replace(/^\\/, ""))?.bits ?? []);
}

/** Kahn's order. */
function inOrder(gates: readonly Gate[]): Gate[] {
  const readers = new Map(gates.flatMap(({ outputs }) => outputs.map(({ bit }): [number, Gate[]] => [bit, []])));
  const waiting = new Map<Gate, number>();
  for (const gate of gates) {
    const driven = gate.outputs.flatMap(({ tree }) => leavesOf(tree)).filter(({ index }) => readers.has(index));
    for (const { index } of driven) readers.get(index)!.push(gate);
    waiting.set(gate, driven.length);
  }

  const order = gates.filter((gate) => waiting.get(gate) === 0);
  for (const { outputs } of order) {
    for (const reader of outputs.flatMap(({ bit }) => readers.get(bit)!)) {
      waiting.set(reader, waiting.get(reader)! - 1);
      if (waiting.get(reader) === 0) order.push(reader);
    }
  }
  return order;
}
