// The transforms that work cell by cell. Each edits one module, and returns its steps by the names of their nets.
import { InputError } from "@atspeed/circuit";
import { complementOf, type Leaf, leavesOf, shapeOf, type Tree, withLeaves } from "@atspeed/design/mapping";
import type { Step } from "../steps.js";
import { MOST_UNSHARED_GATES } from "../transform.js";
import { addConnections, type Gate, isInverter, type ModuleLogic, rewire, type Sink } from "./module-logic.js";

export function hasXor(tree: Tree): boolean {
  return tree.op === "xor" || (tree.op !== "leaf" && tree.operands.some(hasXor));
}

/** Each XOR as ab' + a'b, and a wide one as a balanced tree of those, just as `expandXor` does it. */
export function withoutXor(tree: Tree): Tree {
  if (tree.op === "leaf") return tree;
  const terms = tree.operands.map(withoutXor);
  if (tree.op !== "xor") return { op: tree.op, operands: terms };

  while (terms.length > 1) {
    const [a, b] = terms.splice(0, 2);
    const products: Tree[] = [
      { op: "and", operands: [a, complementOf(b)] },
      { op: "and", operands: [complementOf(a), b] },
    ];
    terms.push({ op: "or", operands: products });
  }
  return tree.inverted ? complementOf(terms[0]) : terms[0];
}

/** Returns how many cells it expanded. */
export function expandXorCells(logic: ModuleLogic): number {
  const chosen = logic.gates.filter(({ isChosen, outputs }) => isChosen && outputs.some(({ tree }) => hasXor(tree)));
  for (const gate of chosen) logic.replace(gate, gate.outputs.map(({ bit, tree }) => ({ bit, tree: withoutXor(tree) })));
  return chosen.length;
}

/** A cell of AND and OR gates becomes the one that does the same from complemented inputs, if the library has it. */
export function deMorganCells(logic: ModuleLogic): Step[] {
  const { writer, module } = logic;
  for (const { bit, tree } of logic.gates.flatMap(({ outputs }) => outputs))
    if (isInverter(tree)) writer.noteComplement(tree.index, bit);

  const steps: Step[] = [];
  logic.sweepAfter(() => {
    for (const gate of logic.gates.filter(hasDual)) {
      const [{ bit, tree }] = gate.outputs;
      const dual = withLeaves(tree, ({ index, inverted }) => {
        const driver = logic.treeOn(index);
        const complement = isInverter(driver) ? driver.index : writer.complement(index, gate.placement);
        return { op: "leaf", index: complement, inverted: !inverted };
      });
      logic.replace(gate, [{ bit, tree: dual }]);
      steps.push({ op: "de-morgan", gate: module.bitName(bit) });
    }
  });
  return steps;
}

function hasDual({ isChosen, outputs, placement: { chooser, replaces } }: Gate): boolean {
  const [{ tree }] = outputs;
  if (!isChosen || outputs.length > 1 || tree.op === "leaf" || hasXor(tree)) return false;
  if (!chooser) return true;

  const readsEachPinOnce = leavesOf(tree).length === replaces!.pins.length - 1;
  return readsEachPinOnce && !!chooser.match(withLeaves(tree, complementOf));
}

/** Copies of a cell give way to fan-out from one of them, and its complements to an inverter on it. */
export function resubstituteCells(logic: ModuleLogic): Step[] {
  const { module } = logic;
  const merged = new Map<number, number>();
  /** Per bit that a buffer or an inverter drives, where its chain of those starts. */
  const origins = new Map<number, Leaf>();
  const originOf = (leaf: Leaf): Tree => {
    const index = merged.get(leaf.index) ?? leaf.index;
    const origin = origins.get(index) ?? { op: "leaf", index, inverted: false };
    return leaf.inverted ? complementOf(origin) : origin;
  };
  // Of two buffers, one may feed the other: only the very same input rules that out.
  const keyOf = (tree: Tree): string => {
    const direct = (leaf: Leaf): Tree => ({ ...leaf, index: merged.get(leaf.index) ?? leaf.index });
    return shapeOf(withLeaves(tree, tree.op === "leaf" ? direct : originOf), ({ index }) => String(index)).key;
  };

  const single = logic.gates.filter(({ outputs }) => outputs.length === 1);
  for (const { bit, tree } of single.map(({ outputs }) => outputs[0]))
    if (tree.op === "leaf") origins.set(bit, originOf(tree) as Leaf);
  const takesAll = single.every(({ isChosen }) => isChosen);
  const chosen = takesAll ? [] : single.filter(({ isChosen }) => isChosen);
  const kept = new Map(chosen.map(({ outputs: [{ bit, tree }] }) => [keyOf(tree), bit]));

  const keepers = new Set(kept.values());
  const steps: Step[] = [];
  for (const gate of single) {
    const [{ bit, tree }] = gate.outputs;
    const same = kept.get(keyOf(tree));
    const first = same ?? (tree.op === "leaf" ? undefined : kept.get(keyOf(complementOf(tree))));
    if (first === undefined || keepers.has(bit)) {
      if (takesAll) kept.set(keyOf(tree), bit);
      if (tree.op === "leaf") origins.set(bit, originOf(tree) as Leaf);
      continue;
    }

    steps.push({ op: "resubstitute", gate: module.bitName(first), copy: module.bitName(bit) });
    if (same === undefined) {
      origins.set(bit, { op: "leaf", index: first, inverted: true });
      logic.replace(gate, [{ bit, tree: origins.get(bit)! }]);
    } else {
      merged.set(bit, first);
      gate.instance.remove();
    }
  }

  const sinks = logic.connections();
  for (const [copy, first] of merged) {
    for (const sink of sinks.get(copy) ?? []) rewire(sink, first);
    if (logic.isPinned(copy)) module.assign(copy, first);
  }
  return steps;
}

/** Each sink of a cell gets a copy of its own. What cannot be rewired, such as a port, keeps the original. */
export function substituteCells(logic: ModuleLogic): Step[] {
  const { module, writer } = logic;
  const gates = logic.gates.filter(({ isChosen, outputs }) => isChosen && outputs.length === 1).reverse();
  const connections = logic.connections();
  const sinksOf = ({ instance, outputs: [{ bit }] }: Gate): Sink[] =>
    connections.get(bit)!.filter((sink) => !sink.instance.isSame(instance));
  checkCopies(gates, (gate) => sinksOf(gate).length + Number(logic.isPinned(gate.outputs[0].bit)));

  const steps: Step[] = [];
  for (const gate of gates) {
    const [{ bit, tree }] = gate.outputs;
    const sinks = sinksOf(gate).slice(logic.isPinned(bit) ? 0 : 1);
    if (sinks.length > 0) steps.push({ op: "substitute", gate: module.bitName(bit) });

    for (const [at, sink] of sinks.entries()) {
      const copy = writer.wireBeside(bit, String(at + 2));
      const name = writer.nameBeside(copy, "g");
      const { instance } = gate;
      if (instance.isPrimitive) writer.drive(copy, tree, { name });
      else module.addInstance(instance.type, name);

      const twin = module.instance(name)!;
      for (const { pin, bits } of instance.connections) twin.connect(pin, bits.map((each) => (each === bit ? copy : each)));
      addConnections(connections, twin);
      rewire(sink, copy);
    }
  }
  return steps;
}

/** `gates` come with the last first. */
function checkCopies(gates: readonly Gate[], sinksOf: (gate: Gate) => number): void {
  const further = new Map<number, number>();
  let total = 0;
  for (const gate of gates) {
    const copies = Math.max(1, sinksOf(gate) + (further.get(gate.outputs[0].bit) ?? 0));
    for (const { bits } of gate.instance.connections)
      for (const bit of bits) further.set(bit, (further.get(bit) ?? 0) + copies - 1);
    total += copies;
  }
  if (total > MOST_UNSHARED_GATES)
    throw new InputError(`without sharing the circuit has over ${MOST_UNSHARED_GATES} gates`, "Name single gates");
}
