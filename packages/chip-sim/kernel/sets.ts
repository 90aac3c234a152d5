// Sets of possible values, a byte per literal. src/long-runs/value-sets.ts has the method.
import { firstLoopWord, gates, readers, readerStarts, registers } from "./settle";
import { item, valuesOf } from "./values";

const VARIABLE: i32 = 0;
const ALL: i32 = 7;

let sets: i32 = 0;
/** By operator and the sets of three operands, the set of a gate. */
let table: i32 = 0;
/** Nodes whose readers have not seen their sets. A set grows at most three times. */
let grown: i32 = 0;
let grownCount: i32 = 0;

function setOf(literal: i32): i32 {
  return load<u8>(sets + literal);
}

function setOfGate(gate: i32): i32 {
  const operands =
    (setOf(load<i32>(gate, 4)) << 6) | (setOf(load<i32>(gate, 8)) << 3) | setOf(load<i32>(gate, 12));
  return load<u8>(table + ((load<i32>(gate) << 9) | operands));
}

function assignSet(literal: i32, set: i32): void {
  store<u8>(sets + literal, set);
  store<u8>(sets + (literal ^ 1), (set & 4) | ((set & 1) << 1) | ((set & 2) >> 1));
}

export function widen(literal: i32, set: i32): void {
  if ((set & ~setOf(literal)) === 0) return;
  assignSet(literal, set | setOf(literal));
  store<i32>(grown + (grownCount++ << 2), literal >> 1);
}

function passOnSet(register: i32): void {
  inline.always(widen(item(registers, 2 * register), setOf(item(registers, 2 * register + 1))));
}

/** Starts from the present values of the variables. */
export function startSets(nodeCount: i32, registerCount: i32, bytes: i32, gateSets: i32, list: i32): void {
  sets = bytes;
  table = gateSets;
  grown = list;
  grownCount = 0;

  for (let node = 0; node < nodeCount; node++) {
    const gate = gates + (node << 4);
    const set =
      load<i32>(gate) === VARIABLE ? inline.always(valuesOf(2 * node)) : inline.always(setOfGate(gate));
    inline.always(assignSet(2 * node, set));
  }
  for (let register = 0; register < registerCount; register++) passOnSet(register);
}

/** Lets what was widened reach all that depends on it. */
export function spreadSets(): void {
  const firstRegister = firstLoopWord << 6;
  while (grownCount > 0) {
    const node = item(grown, --grownCount);
    const end = item(readerStarts, node + 1);
    for (let at = item(readerStarts, node); at < end; at++) {
      const reader = item(readers, at);
      if (reader >= firstRegister) passOnSet(reader - firstRegister);
      else if (setOf(2 * reader) !== ALL)
        inline.always(widen(2 * reader, inline.always(setOfGate(gates + (reader << 4)))));
    }
  }
}
