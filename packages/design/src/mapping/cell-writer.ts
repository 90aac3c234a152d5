import type { Cell } from "../cells/cell.js";
import { combine, input, notIf } from "../logic/formula.js";
import type { Module } from "../netlist/module.js";
import type { CellChooser } from "./cell-chooser.js";
import { complementOf, type Leaf, type Tree } from "./tree.js";

/** How the cells for one tree are written. */
export interface Placement {
  /** Without one, they are the gate primitives of Verilog. */
  readonly chooser?: CellChooser;
  /** For the instance that drives the target. Default: one made from the target's name. */
  readonly name?: string;
  /** That instance is about as strong as this cell. */
  readonly replaces?: Cell;
  /** By power pin, what it is wired to. */
  readonly supplies?: ReadonlyMap<string, readonly number[]>;
  /** As Verilog, for every instance. */
  readonly attributes?: string;
}

/** Adds logic to a module, in cells that have the very gates of the trees that it is given. */
export class CellWriter {
  /** The kinds of gate that a chooser had no cell for, and that were written as primitives. */
  readonly lacking = new Set<string>();
  readonly #complements = new Map<number, number>();

  constructor(readonly module: Module) {}

  /** A further wire, named after a bit. */
  wireBeside(bit: number, suffix: string): number {
    return this.module.addWire(this.nameBeside(bit, suffix)).bits[0];
  }

  nameBeside(bit: number, suffix: string): string {
    return this.module.freshName(`${this.module.bitName(bit).replace(/\W+/g, "_").replace(/^\d/, "n$&")}_${suffix}`);
  }

  /** Makes known that a bit carries the complement of another. */
  noteComplement(bit: number, complement: number): void {
    this.#complements.set(bit, complement);
  }

  /** One inverter serves all who ask. */
  complement(bit: number, placement: Placement): number {
    if (bit === 0 || bit === 1) return 1 - bit;

    let inverse = this.#complements.get(bit);
    if (inverse === undefined) {
      this.#complements.set(bit, (inverse = this.wireBeside(bit, "n")));
      this.drive(inverse, { op: "leaf", index: bit, inverted: true }, forHelper(placement));
    }
    return inverse;
  }

  /** In one cell if there is such a cell, and otherwise gate by gate. */
  drive(target: number, tree: Tree, placement: Placement): void {
    if (this.#place(target, tree, placement)) return;
    if (tree.op === "leaf") return this.#primitive(target, tree, placement);

    const leaves = tree.operands.map((operand) => this.#leafFor(target, operand, placement));
    const gate = { ...tree, operands: leaves };
    if (this.#place(target, gate, placement)) return;
    if (!placement.chooser) return this.#primitive(target, gate, placement);

    const operands = leaves.map(({ index, inverted }) => leafOf(inverted ? this.complement(index, placement) : index));
    const plain = { ...tree, operands };
    if (this.#place(target, plain, placement)) return;

    if (placement.chooser.match(complementOf(plain))) {
      const inverse = this.#leafFor(target, complementOf(plain), placement);
      return this.drive(target, { ...inverse, inverted: true }, placement);
    }
    if (operands.length === 2) return this.#primitive(target, plain, placement);

    const half = operands.length >> 1;
    const parts = [operands.slice(0, half), operands.slice(half)].map(
      (part): Tree => (part.length === 1 ? part[0] : { op: tree.op, operands: part, inverted: false }),
    );
    this.drive(target, { ...tree, operands: parts }, placement);
  }

  #leafFor(target: number, tree: Tree, placement: Placement): Leaf {
    if (tree.op === "leaf") return tree;
    const inner = this.wireBeside(target, "w");
    this.drive(inner, tree, forHelper(placement));
    return leafOf(inner);
  }

  #place(target: number, tree: Tree, { chooser, name, replaces, supplies, attributes }: Placement): boolean {
    const match = chooser?.match(tree, replaces);
    if (!match) return false;

    const { cell, inputs, output } = match;
    const powered = [...(supplies ?? [])].filter(([pin]) => cell.powerPins?.includes(pin));
    const connections = Object.fromEntries<number | readonly number[]>([...inputs, [output, target], ...powered]);
    const instance = this.module.addInstance(cell.name, name || this.nameBeside(target, "g"), connections);
    if (attributes) instance.attributes = attributes;
    return true;
  }

  /** For a leaf, or a gate of leaves. */
  #primitive(target: number, tree: Tree, placement: Placement): void {
    const leaves = (tree.op === "leaf" ? [tree] : tree.operands) as readonly Leaf[];
    if (placement.chooser) this.lacking.add(tree.op === "leaf" ? (tree.inverted ? "not" : "buf") : tree.op);

    // A primitive can invert all its inputs, by being its dual, but not some.
    const isDual = tree.op !== "xor" && leaves.every(({ inverted }) => inverted);
    const bits = leaves.map(({ index, inverted }) => (inverted && !isDual ? this.complement(index, placement) : index));
    const op = tree.op === "xor" ? "xor" : (tree.op === "or") === isDual ? "and" : "or";
    const formula = notIf(tree.op === "xor" ? tree.inverted : isDual, combine(op, bits.map(input)));
    this.module.drive(target, formula, 0, placement.name);
  }
}

function leafOf(index: number): Leaf {
  return { op: "leaf", index, inverted: false };
}

function forHelper(placement: Placement): Placement {
  return { ...placement, name: undefined, replaces: undefined };
}
