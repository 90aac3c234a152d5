import { FALSE, not, TRUE } from "@atspeed/sat";
import type { Interval, Variable } from "@atspeed/vhdl";
import type { Gates } from "./gates.js";
import { choose, constantWord, less, narrow, type Word, widthOf } from "./words.js";

/** Values by name, as VHDL literals. What is left out may have any value. */
export type Witness = Record<string, string>;

/** Narrow variables mostly steer, and so belong above the data in a BDD. */
export const CONTROL_RANK = 1 << 20;
const CONTROL_WIDTH = 6;

/** The bits of a value in the interval. Those that it leaves open come from `fresh`. */
export function freeBits(interval: Interval, fresh: (index: number) => number): Word {
  const open = -1;
  return narrow([open], interval).map((bit, index) => (bit === open ? fresh(index) : bit));
}

/** Patterns of bits outside the interval stand for its least value, so no constraint is needed. */
export function clamp(gates: Gates, bits: Word, { min, max }: Interval): Word {
  const outside = gates.or([less(gates, bits, constantWord(min)), less(gates, constantWord(max), bits)]);
  return narrow(choose(gates, outside, constantWord(min), bits), { min, max });
}

/** The state that an activation starts from. A variable gets its bits when it is first read. */
export class Inputs {
  private readonly made = new Map<Variable, { readonly bits: Word; readonly word: Word }>();

  constructor(private readonly gates: Gates) {}

  of(variable: Variable): Word {
    let input = this.made.get(variable);
    if (!input) {
      const range = variable.initial ?? variable;
      const isControl = widthOf(range) <= CONTROL_WIDTH;
      // Bits of equal weight stand together, which keeps sums and comparisons small.
      const rank = (index: number): number =>
        variable.vector?.significance ?? (isControl ? CONTROL_RANK + index : index);
      const bits = freeBits(range, (index) => this.gates.input(rank(index)));
      this.made.set(variable, (input = { bits, word: narrow(clamp(this.gates, bits, range), variable) }));
    }
    return input.word;
  }

  /** After "sat": literals that keep multi-valued logic at '0' or '1', and the model's numbers from being negative. */
  plain(): number[] {
    const needed = this.values();
    const wishes = [...this.made].flatMap(([variable, { bits }]) => {
      if (variable.literals?.[2] === "'0'" && variable.literals[3] === "'1'")
        return [bits[1], ...bits.slice(2).map(not)];
      return needed.has(variable) && variable.min < 0n && variable.max >= 0n ? [not(bits.at(-1)!)] : [];
    });
    return wishes.filter((bit) => bit !== TRUE);
  }

  /** After "sat": the model's values, of the variables that it needs. */
  values(): Map<Variable, bigint> {
    const { solver } = this.gates;
    const values = new Map<Variable, bigint>();
    for (const [variable, { bits }] of this.made) {
      if (!bits.some((bit) => bit !== TRUE && bit !== FALSE && solver.value(bit) !== undefined)) continue;
      const { min, max } = variable.initial ?? variable;
      const raw = BigInt.asIntN(
        bits.length,
        bits.reduceRight((sum, bit) => 2n * sum + (solver.value(bit) ? 1n : 0n), 0n),
      );
      values.set(variable, raw < min || raw > max ? min : raw);
    }
    return values;
  }
}

export function witnessOf(values: ReadonlyMap<Variable, bigint>): Witness {
  const scalars = new Map<string, string>();
  const vectors = new Map<string, string[]>();
  for (const [{ name, role, literals, vector }, value] of values) {
    if (role === "temporary" || role === "driver") continue;
    const text = literals?.[Number(value)] ?? String(value);
    if (vector && literals?.includes("'0'") && text.startsWith("'")) {
      const characters = vectors.get(vector.name) ?? Array<string>(vector.length).fill("0");
      characters[vector.length - 1 - vector.significance] = text[1] === '"' ? '""' : text[1];
      vectors.set(vector.name, characters);
    } else scalars.set(name, text);
  }
  for (const [name, characters] of vectors) scalars.set(name, `"${characters.join("")}"`);
  return Object.fromEntries([...scalars].sort(([a], [b]) => (a < b ? -1 : 1)));
}
