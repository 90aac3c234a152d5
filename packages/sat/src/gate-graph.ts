import { Kernel } from "./kernel.js";

/** A literal is `2 * variable`, plus 1 if negated. Variable 0 is the constant. */
export const FALSE = 0;
export const TRUE = 1;

export function not(literal: number): number {
  return literal ^ 1;
}

/**
 * Boolean functions as a graph of inputs, AND gates of any width and two-input XOR gates. Equal gates are
 * shared and constants are folded. Every gate's variable comes after those of its operands.
 */
export class GateGraph {
  /** @internal */
  readonly kernel = new Kernel();

  get variableCount(): number {
    return this.kernel.run.countVariables();
  }

  /** A new free variable, as a positive literal. */
  input(): number {
    return this.kernel.run.input();
  }

  and(literals: ArrayLike<number>): number {
    const { run } = this.kernel;
    for (let at = 0; at < literals.length; at++) run.stage(literals[at]);
    return run.conjoin();
  }

  or(literals: ArrayLike<number>): number {
    const { run } = this.kernel;
    for (let at = 0; at < literals.length; at++) run.stage(literals[at] ^ 1);
    return run.conjoin() ^ 1;
  }

  xor(a: number, b: number): number {
    return this.kernel.run.xor(a, b);
  }

  /**
   * Evaluates 32 assignments at once, one per bit. Variable `v` has the word `words[offset + v]`: those of
   * the inputs are read and those of the gates written.
   */
  simulate(words: Int32Array, offset = 0): void {
    const { kernel, variableCount } = this;
    const given = words.subarray(offset, offset + variableCount);
    const inKernel = kernel.replyView(variableCount);
    inKernel.set(given);
    kernel.run.simulateReply();
    given.set(inKernel.subarray(0, given.length));
  }

  /** Forgets everything but keeps the memory, for callers that pose many unrelated problems. */
  clear(): void {
    this.kernel.run.clear();
  }
}
