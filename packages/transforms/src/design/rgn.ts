// Pushes every inversion of a module's logic back to its inputs, flip-flops and other kept cells. As in `toRgn`, a
// cell is made once for each polarity that is needed. The true one keeps the names of the instance and of its net.
import { complementOf, leavesOf, type Tree, withLeaves } from "@atspeed/design/mapping";
import type { Step } from "../steps.js";
import { type Gate, isInverter, type ModuleLogic, type Output } from "./module-logic.js";
import { hasXor, withoutXor } from "./rewrites.js";

/** A bit or its complement, as one number. */
const literal = (bit: number, inverted: boolean): number => 2 * bit + Number(inverted);

function treeFor({ tree }: Output, inverted: boolean): Tree {
  return withoutXor(inverted ? complementOf(tree) : tree);
}

/** A cell that nothing reads stays too. */
function neededLiterals(logic: ModuleLogic): Set<number> {
  const outputs = logic.gates.flatMap((gate) => gate.outputs).reverse();
  const read = new Set(outputs.flatMap(({ tree }) => leavesOf(tree).map(({ index }) => index)));
  const needed = new Set<number>();
  for (const output of outputs) {
    const { bit } = output;
    if (logic.isReadOutside(bit) || !read.has(bit)) needed.add(literal(bit, false));
    for (const inverted of [false, true].filter((each) => needed.has(literal(bit, each))))
      for (const leaf of leavesOf(treeFor(output, inverted))) needed.add(literal(leaf.index, leaf.inverted));
  }
  return needed;
}

/** Returns how many cells had an XOR, and the steps that lead back. */
export function rgnOfCells(logic: ModuleLogic): { expanded: number; stepsBack: Step[] } {
  const { writer, module } = logic;
  const needed = neededLiterals(logic);
  /** Per literal of a gate, the bit that carries it. */
  const made = new Map<number, number>();
  const stepsBack: Step[] = [];

  const isOnSource = ({ tree }: Output): boolean => isInverter(tree) && !logic.treeOn(tree.index);
  function make(gate: Gate, output: Output, inverted: boolean): Output[] {
    const { bit } = output;
    const wanted = treeFor(output, inverted);
    const tree = withLeaves(wanted, (leaf) => {
      const ofSource = (): number => (leaf.inverted ? writer.complement(leaf.index, gate.placement) : leaf.index);
      return { op: "leaf", index: made.get(literal(leaf.index, leaf.inverted)) ?? ofSource(), inverted: false };
    });

    // An inverter leaves nothing behind, unless its net has to be driven.
    if (tree.op === "leaf" && isInverter(output.tree) && (inverted || !logic.isReadOutside(bit))) {
      made.set(literal(bit, inverted), tree.index);
      return [];
    }

    const target = inverted ? writer.wireBeside(bit, "n") : bit;
    made.set(literal(bit, inverted), target);
    if (wanted.op !== "leaf" && leavesOf(wanted).some((leaf) => leaf.inverted))
      stepsBack.push({ op: "de-morgan", gate: module.bitName(target) });
    if (wanted.op !== "leaf" && inverted && needed.has(literal(bit, false)))
      stepsBack.push({ op: "resubstitute", gate: module.bitName(bit), copy: module.bitName(target) });
    return [{ bit: target, tree }];
  }

  const staying = new Set(logic.gates.filter(({ outputs }) => outputs.every(isOnSource)));
  for (const { bit, tree } of [...staying].flatMap(({ outputs }) => outputs)) {
    const [{ index }] = leavesOf(tree);
    writer.noteComplement(index, bit);
    made.set(literal(bit, false), bit).set(literal(bit, true), index);
  }

  logic.sweepAfter(() => {
    for (const gate of logic.gates.filter((each) => !staying.has(each))) {
      const outputs = [false, true].flatMap((inverted) =>
        gate.outputs.flatMap((output) => (needed.has(literal(output.bit, inverted)) ? make(gate, output, inverted) : [])),
      );
      logic.replace(gate, outputs);
    }
  });
  const expanded = logic.gates.filter(({ outputs }) => outputs.some(({ tree }) => hasXor(tree))).length;
  return { expanded, stepsBack };
}
