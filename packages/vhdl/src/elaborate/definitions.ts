// What integer variables were last set to, as far as straight-line code shows. Code such as
// `low := 8 * i; high := low + 7; v(high downto low)` has a slice of fixed length only in that light.
import * as terms from "../terms.js";
import type { Expression, Variable, Write } from "../tree.js";

/** Larger terms are not remembered. */
const MOST_TERMS = 500;
const MOST_LEVELS = 20;
const MOST_DEFINITIONS = 100;

export const ARITHMETIC: Partial<Record<Expression["op"], (a: Expression, b: Expression) => Expression>> = {
  add: terms.add,
  sub: terms.sub,
  mul: terms.mul,
  div: terms.div,
  mod: terms.mod,
  rem: terms.rem,
};

/** The arithmetic at the top of a term, built again on whatever `replace` gives for the terms below it. */
export function rebuilt(root: Expression, replace: (term: Expression) => Expression | undefined): Expression {
  let room = MOST_TERMS;
  const visit = (term: Expression, levels: number): Expression => {
    const build = ARITHMETIC[term.op];
    if (!("operands" in term) || !(build || term.op === "within")) return replace(term) ?? term;
    if (levels === 0 || room-- < 0) return term;
    const [a, b] = term.operands.map((operand) => visit(operand, levels - 1));
    if (a === term.operands[0] && b === term.operands[1]) return term;
    return build ? build(a, b) : terms.within(a, term);
  };
  return visit(root, MOST_LEVELS);
}

interface Definition {
  readonly value: Expression;
  readonly reads: ReadonlySet<Variable>;
}

function readsOf(root: Expression): Set<Variable> | undefined {
  const [seen, reads] = [new Set([root]), new Set<Variable>()];
  for (const term of seen) {
    if (seen.size > MOST_TERMS) return undefined;
    if (term.op === "read") reads.add(term.variable);
    if ("operands" in term) for (const operand of term.operands) seen.add(operand);
  }
  return reads;
}

export class Definitions {
  private known = new Map<Variable, Definition>();

  /** The same value, in terms of what its variables were set to. */
  expand(term: Expression): Expression {
    return this.known.size === 0
      ? term
      : rebuilt(term, (leaf) => (leaf.op === "read" ? this.known.get(leaf.variable)?.value : undefined));
  }

  note(writes: readonly Write[]): void {
    const [{ variable, value }] = writes;
    const isInteger = writes.length === 1 && !variable.literals && variable.role !== "driver";
    const expanded = isInteger ? this.expand(value) : undefined;

    const written = new Set(this.known.size > 0 ? writes.map((write) => write.variable) : []);
    for (const [defined, { reads }] of this.known) {
      if (written.has(defined) || [...reads].some((read) => written.has(read))) this.known.delete(defined);
    }
    const reads = expanded && readsOf(expanded);
    if (reads && !reads.has(variable) && this.known.size < MOST_DEFINITIONS)
      this.known.set(variable, { value: expanded, reads });
  }

  forget(): void {
    this.known = new Map();
  }

  /** For code that may be skipped or left early: what it defines is dropped, and what it undoes stays undone. */
  around(record: () => void): void {
    const before = [...this.known];
    try {
      record();
    } finally {
      this.known = new Map(
        before.filter(([variable, definition]) => this.known.get(variable) === definition),
      );
    }
  }
}
