import { FALSE, not, Solver, TRUE } from "@atspeed/sat";

type Definition =
  | { readonly kind: "and" | "xor"; readonly operands: readonly number[] }
  /** A bit of the state that the process starts from. Bits of a higher rank stand nearer the root of a BDD. */
  | { readonly kind: "input"; readonly rank: number }
  /** A bit that is some unknown function of the inputs, such as the state at the head of a loop. */
  | { readonly kind: "unknown" };

export class TooManyGates extends Error {}

/** A solver whose gates can also be read back, to turn them into BDDs. */
export class Gates {
  readonly solver = new Solver();
  /** Per solver variable. Variable 0 is the constant. */
  readonly definitions: Definition[] = [{ kind: "unknown" }];
  private work = 0;

  constructor(private budget: number) {}

  /** Gates that fold away count too, at a discount, so that any encoding ends. */
  spend(work: number): void {
    if ((this.work += work) > this.budget) throw new TooManyGates();
  }

  liftBudget(): void {
    this.budget = Infinity;
  }

  input(rank: number): number {
    return this.define(this.solver.input(), { kind: "input", rank });
  }

  unknown(): number {
    return this.define(this.solver.input(), { kind: "unknown" });
  }

  and(operands: readonly number[]): number {
    return this.define(this.solver.and(operands), { kind: "and", operands });
  }

  or(operands: readonly number[]): number {
    return not(this.and(operands.map(not)));
  }

  xor(a: number, b: number): number {
    // The solver keeps the signs outside the gate.
    return this.define(this.solver.xor(a, b), { kind: "xor", operands: [a & ~1, b & ~1] });
  }

  ite(condition: number, then: number, otherwise: number): number {
    if (then === otherwise || condition === TRUE) return then;
    if (condition === FALSE) return otherwise;
    if (then === TRUE) return this.or([condition, otherwise]);
    if (otherwise === TRUE) return this.or([not(condition), then]);
    return this.or([this.and([condition, then]), this.and([not(condition), otherwise])]);
  }

  /** The variables that these literals depend on, their own included. */
  cone(literals: readonly number[]): Set<number> {
    const cone = new Set(literals.map((literal) => literal >> 1));
    for (const variable of cone) {
      const definition = this.definitions[variable];
      if ("operands" in definition) for (const operand of definition.operands) cone.add(operand >> 1);
    }
    return cone;
  }

  private define(literal: number, definition: Definition): number {
    const isNew = literal >> 1 === this.definitions.length;
    if (isNew) this.definitions.push(definition);
    this.spend(isNew ? 1 : 0.05);
    return literal;
  }
}
