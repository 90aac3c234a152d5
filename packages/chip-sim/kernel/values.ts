// AssemblyScript. The kernel allocates nothing: src/engine/kernel.ts lays the memory out.
//
// A literal is the index of a vector of 128 lanes that says where it is 1. Its complement, `literal ^ 1`, says where
// it is 0, and a lane in neither is x. The nodes of the chip's graph lie at the start of the memory, two literals each.

// As Op in src/model/graph.ts.
const AND: i32 = 1;
const XOR: i32 = 2;
const MUX: i32 = 3;

export function item(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function ones(literal: i32): v128 {
  return v128.load(literal << 4);
}

export function zeros(literal: i32): v128 {
  return v128.load((literal ^ 1) << 4);
}

export function assign(literal: i32, one: v128, zero: v128): void {
  v128.store(literal << 4, one);
  v128.store((literal ^ 1) << 4, zero);
}

export function differs(literal: i32, one: v128, zero: v128): bool {
  return v128.any_true(v128.or(v128.xor(ones(literal), one), v128.xor(zeros(literal), zero)));
}

export function copy(to: i32, from: i32): void {
  assign(to, ones(from), zeros(from));
}

export function and(to: i32, a: i32, b: i32): void {
  assign(to, v128.and(ones(a), ones(b)), v128.or(zeros(a), zeros(b)));
}

/** Bits 0, 1 and 2 say whether some lane is 0, 1 and x. */
export function valuesOf(literal: i32): i32 {
  const unknown = v128.not(v128.or(ones(literal), zeros(literal)));
  return (
    i32(v128.any_true(zeros(literal))) |
    (i32(v128.any_true(ones(literal))) << 1) |
    (i32(v128.any_true(unknown)) << 2)
  );
}

/** Where a multiplexer gives 1. Under an unknown select, that is where both its inputs do. */
function selected(select: i32, ifZero: v128, ifOne: v128): v128 {
  const chosen = v128.or(v128.and(zeros(select), ifZero), v128.and(ones(select), ifOne));
  return v128.or(chosen, v128.and(ifZero, ifOne));
}

/** Evaluates a gate, which is an operator and three literals, and returns whether its output changed. */
export function evaluate(gate: i32, output: i32): bool {
  const op = load<i32>(gate) & 7;
  const a = load<i32>(gate, 4);
  const b = load<i32>(gate, 8);
  let one = ones(a);
  let zero = zeros(a);

  if (op === AND) {
    one = v128.and(one, ones(b));
    zero = v128.or(zero, zeros(b));
  } else if (op === XOR) {
    const unequal = v128.or(v128.and(one, zeros(b)), v128.and(zero, ones(b)));
    zero = v128.or(v128.and(one, ones(b)), v128.and(zero, zeros(b)));
    one = unequal;
  } else if (op === MUX) {
    const c = load<i32>(gate, 12);
    one = selected(a, ones(b), ones(c));
    zero = selected(a, zeros(b), zeros(c));
  } else {
    zero = v128.not(one);
  }

  const changed = differs(output, one, zero);
  assign(output, one, zero);
  return changed;
}
