import { withRoom } from "./arrays.js";

/** A literal is `2 * variable`, plus 1 if negated. Variable 0 is the constant. */
export const FALSE = 0;
export const TRUE = 1;

export function not(literal: number): number {
  return literal ^ 1;
}

export const INPUT = 0;
const AND = 1;
export const XOR = 2;

/** Costs add up along reconverging routes and would overflow on a deep circuit. */
const MAX_COST = 1e30;

/**
 * Boolean functions as a graph of inputs, AND gates of any width and two-input XOR gates. Equal gates are
 * shared and constants are folded. Every gate's variable comes after those of its operands.
 */
export class GateGraph {
  variableCount = 1;
  /** @internal Per variable. */
  type = new Uint8Array(64);
  /** @internal The operands of `v` stand in `operands` from `firstOperand[v]` up to `firstOperand[v + 1]`. */
  firstOperand = new Int32Array(65);
  /** @internal */
  operands = new Int32Array(128);
  /** @internal Per literal, about how many inputs it takes to make it true. */
  cost = new Float32Array(128);
  private table = new Int32Array(128);
  private steps: Int32Array | undefined;

  /** A new free variable, as a positive literal. */
  input(): number {
    const literal = this.append(INPUT, 0);
    this.cost[literal] = this.cost[literal + 1] = 1;
    return literal;
  }

  and(literals: ArrayLike<number>): number {
    return this.conjoin(literals, 0);
  }

  or(literals: ArrayLike<number>): number {
    return this.conjoin(literals, 1) ^ 1;
  }

  xor(a: number, b: number): number {
    const sign = (a ^ b) & 1;
    const low = Math.min(a, b) & ~1;
    const high = Math.max(a, b) & ~1;
    if (low === high) return sign;
    if (low === FALSE) return high ^ sign;
    const first = this.stage(2);
    this.operands[first] = low;
    this.operands[first + 1] = high;
    return this.intern(XOR, 2) ^ sign;
  }

  /**
   * Evaluates 32 assignments at once, one per bit. Variable `v` has the word `words[offset + v]`: those of
   * the inputs are read and those of the gates written.
   */
  simulate(words: Int32Array, offset = 0): void {
    const steps = (this.steps ??= this.compile());
    words[offset] = 0;
    for (let at = 0; at < steps.length; at += 3) {
      const target = steps[at];
      const a = words[offset + (steps[at + 1] >> 1)] ^ -(steps[at + 1] & 1);
      const b = words[offset + (steps[at + 2] >> 1)] ^ -(steps[at + 2] & 1);
      if (target > 0) words[offset + target] = a & b;
      else words[offset - target] = a ^ b;
    }
  }

  /** Forgets everything but keeps the memory, for callers that pose many unrelated problems. */
  clear(): void {
    // A table that one large problem grew would make every later clear slow.
    if (this.table.length > 16 * this.variableCount + 128) this.table = new Int32Array(128);
    else this.table.fill(0);
    this.variableCount = 1;
    this.steps = undefined;
  }

  /** The gates as steps of two operands, which spares `simulate` an unpredictable loop per gate. */
  private compile(): Int32Array {
    const { type, firstOperand, operands } = this;
    const steps: number[] = [];
    for (let gate = 1; gate < this.variableCount; gate++) {
      const first = firstOperand[gate];
      for (let at = first + 1; at < firstOperand[gate + 1]; at++) {
        steps.push(
          type[gate] === XOR ? -gate : gate,
          at === first + 1 ? operands[first] : 2 * gate,
          operands[at],
        );
      }
    }
    return Int32Array.from(steps);
  }

  /** Makes room for the operands of the next variable, and returns where they start. */
  private stage(count: number): number {
    const first = this.firstOperand[this.variableCount];
    if (first + count > this.operands.length) this.operands = withRoom(this.operands, first + count);
    return first;
  }

  private conjoin(literals: ArrayLike<number>, negate: number): number {
    const first = this.stage(literals.length);
    const { operands } = this;
    for (let at = 0; at < literals.length; at++) operands[first + at] = literals[at] ^ negate;
    sortRange(operands, first, first + literals.length);
    let end = first;
    for (let at = first, previous = TRUE; at < first + literals.length; at++) {
      const literal = operands[at];
      if (literal === (previous ^ 1)) return FALSE;
      if (literal !== previous) operands[end++] = previous = literal;
    }
    if (end - first < 2) return end === first ? TRUE : operands[first];
    return this.intern(AND, end - first);
  }

  /** The gate over the staged operands: the one that exists, or a new one. */
  private intern(type: number, count: number): number {
    if (2 * this.variableCount > this.table.length) this.rehash();
    const { table, operands, firstOperand } = this;
    const first = firstOperand[this.variableCount];
    let slot = this.hash(first, first + count);
    for (; table[slot] !== 0; slot = (slot + 1) & (table.length - 1)) {
      const other = firstOperand[table[slot]];
      if (this.type[table[slot]] !== type || firstOperand[table[slot] + 1] - other !== count) continue;
      let same = 0;
      while (same < count && operands[other + same] === operands[first + same]) same++;
      if (same === count) return 2 * table[slot];
    }
    table[slot] = this.variableCount;
    const literal = this.append(type, count);
    const { cost } = this;
    let all = 0;
    let cheapest = MAX_COST;
    for (let at = first; at < first + count; at++) {
      all += cost[operands[at]];
      cheapest = Math.min(cheapest, cost[operands[at] ^ 1]);
    }
    cost[literal] = Math.min(all, MAX_COST);
    cost[literal + 1] = type === XOR ? cost[literal] : cheapest;
    return literal;
  }

  private append(type: number, count: number): number {
    const variable = this.variableCount++;
    this.steps = undefined;
    if (variable === this.type.length) {
      this.type = withRoom(this.type, variable + 1);
      this.firstOperand = withRoom(this.firstOperand, this.type.length + 1);
      this.cost = withRoom(this.cost, 2 * this.type.length);
    }
    this.type[variable] = type;
    this.firstOperand[variable + 1] = this.firstOperand[variable] + count;
    return 2 * variable;
  }

  private hash(from: number, to: number): number {
    let hash = 0;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ this.operands[at], 0x9e3779b1) + 1;
    return (hash ^ (hash >>> 15)) & (this.table.length - 1);
  }

  private rehash(): void {
    const table = (this.table = new Int32Array(4 * this.table.length));
    for (let variable = 1; variable < this.variableCount; variable++) {
      if (this.type[variable] === INPUT) continue;
      let slot = this.hash(this.firstOperand[variable], this.firstOperand[variable + 1]);
      while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
      table[slot] = variable;
    }
  }
}

/** Nearly all gates are narrow, and there insertion beats the call to the built-in sort. */
function sortRange(items: Int32Array, from: number, to: number): void {
  if (to - from > 16) {
    items.subarray(from, to).sort();
    return;
  }
  for (let next = from + 1; next < to; next++) {
    const item = items[next];
    let at = next;
    for (; at > from && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}
