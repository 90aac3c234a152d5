// AssemblyScript. The kernel allocates nothing: src/kernel.ts lays the memory out and passes the addresses.
//
// A net's value in a plane is two vectors of 128 lanes, "is 0" and then "is 1". A lane in neither is unknown.

export const RAIL: i32 = 16;
export const VALUE: i32 = 32;

// As NetKind in @atspeed/circuit.
const OR: i32 = 7;
export const XOR: i32 = 9;
const BUF: i32 = 11;

export let netCount: i32 = 0;
export let sourceCount: i32 = 0;
export let firstGate: i32 = 0;
let kinds: i32 = 0;
let faninStarts: i32 = 0;
let fanins: i32 = 0;

export function setCircuit(
  nets: i32,
  sources: i32,
  gates: i32,
  kind: i32,
  faninStart: i32,
  fanin: i32,
): void {
  netCount = nets;
  sourceCount = sources;
  firstGate = gates;
  kinds = kind;
  faninStarts = faninStart;
  fanins = fanin;
}

export function item(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function kindOf(net: i32): i32 {
  return load<u8>(kinds + net);
}

export function firstPin(net: i32): i32 {
  return item(faninStarts, net);
}

export function netOn(pin: i32): i32 {
  return item(fanins, pin);
}

export function isParity(kind: i32): bool {
  return kind >= XOR && kind < BUF;
}

/** The offset of the rail on which an input lets the others through. Buffers count as one-input ANDs. */
export function openRail(kind: i32): i32 {
  return kind >= OR && kind < XOR ? 0 : RAIL;
}

/** The offset of the output's rail when all inputs are open. Inverting kinds are the even ones. */
export function outputRail(kind: i32): i32 {
  return openRail(kind) ^ ((~kind & 1) * RAIL);
}

export function known(value: i32): v128 {
  return v128.or(v128.load(value), v128.load(value, RAIL));
}
