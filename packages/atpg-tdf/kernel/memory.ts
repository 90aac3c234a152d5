// AssemblyScript. Memory is handed out once, when the circuit is loaded, and never freed.

export type Ints = StaticArray<i32>;
export type Floats = StaticArray<f32>;
export type Bytes = StaticArray<u8>;

const CACHE_LINE: i32 = 64;

/** The address of zeroed bytes. Pages that are never touched cost nothing, so room may be generous. */
export function allocate(bytes: i32): i32 {
  return (<i32>heap.alloc(bytes + CACHE_LINE) + CACHE_LINE - 1) & -CACHE_LINE;
}

export function ints(length: i32): Ints {
  return changetype<Ints>(allocate(4 * length));
}

export function floats(length: i32): Floats {
  return changetype<Floats>(allocate(4 * length));
}

export let ticks: i32 = 0;

/** Counts work in steps of about one visit to a node: a clock for budgets that reads the same on every machine. */
export function spend(steps: i32): void {
  ticks += steps;
}

/** The work since the last call. */
export function takeTicks(): i32 {
  const spent = ticks;
  ticks = 0;
  return spent;
}
