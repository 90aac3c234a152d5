// A formula as the gates that it expands to. Unlike a `Formula`, a tree is never simplified or flattened, so two
// cells with the same tree have the same paths and the same tests.
import type { Formula } from "../logic/formula.js";

export interface Leaf {
  readonly op: "leaf";
  /** A pin of a cell or a bit of a module. */
  readonly index: number;
  readonly inverted: boolean;
}

/** Inversions are pushed down to the leaves by De Morgan's laws. Only an XOR holds one back. */
export type Tree =
  | Leaf
  | { readonly op: "and" | "or"; readonly operands: readonly Tree[] }
  | { readonly op: "xor"; readonly operands: readonly Tree[]; readonly inverted: boolean };

/** Undefined for a constant. */
export function treeOf(formula: Formula, inverted = false): Tree | undefined {
  if (formula.op === "constant") return undefined;
  if (formula.op === "input") return { op: "leaf", index: formula.index, inverted };
  if (formula.op === "not") return treeOf(formula.operand, !inverted);

  // Constants are folded, so no operand is one.
  if (formula.op === "xor") {
    const inversions = formula.operands.filter(({ op }) => op === "not").length;
    const operands = formula.operands.map((each) => treeOf(each, each.op === "not")!);
    return { op: "xor", operands, inverted: inverted !== (inversions % 2 === 1) };
  }
  const operands = formula.operands.map((each) => treeOf(each, inverted)!);
  return { op: (formula.op === "and") === inverted ? "or" : "and", operands };
}

export function complementOf(tree: Tree): Tree {
  if (tree.op === "leaf" || tree.op === "xor") return { ...tree, inverted: !tree.inverted };
  return { op: tree.op === "and" ? "or" : "and", operands: tree.operands.map(complementOf) };
}

export function withLeaves(tree: Tree, replace: (leaf: Leaf) => Tree): Tree {
  if (tree.op === "leaf") return replace(tree);
  return { ...tree, operands: tree.operands.map((operand) => withLeaves(operand, replace)) };
}

export function leavesOf(tree: Tree): Leaf[] {
  return tree.op === "leaf" ? [tree] : tree.operands.flatMap(leavesOf);
}

/**
 * A text that two trees share if they differ only in the order of operands and in what `nameOf` does not tell apart,
 * and the leaves in the order of that text.
 */
export function shapeOf(tree: Tree, nameOf: (leaf: Leaf) => string = () => ""): { key: string; leaves: Leaf[] } {
  const sign = "inverted" in tree && tree.inverted ? "-" : "+";
  if (tree.op === "leaf") return { key: sign + nameOf(tree), leaves: [tree] };

  const parts = tree.operands
    .map((operand) => shapeOf(operand, nameOf))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  return {
    key: `${sign}${tree.op}(${parts.map(({ key }) => key).join()})`,
    leaves: parts.flatMap(({ leaves }) => leaves),
  };
}
