// Boolean functions as a graph of inputs, AND gates of any width and two-input XOR gates. Equal gates are shared
// through a hash table and constants are folded. Every gate's variable comes after those of its operands.
//
// A literal is `2 * variable`, plus 1 if negated. Variable 0 is the constant.
import { Ints, ints, withRoom, zero } from "./arrays";

export const FALSE: i32 = 0;
export const TRUE: i32 = 1;

export const INPUT: u8 = 0;
const AND: u8 = 1;
export const XOR: u8 = 2;

/** Costs add up along reconverging routes and would overflow on a deep circuit. */
const MAX_COST: f64 = 1e30;
const FIRST_SLOTS: i32 = 128;

export let variableCount: i32 = 1;
/** Per variable. */
export let gateType = new StaticArray<u8>(64);
/** The operands of `v` stand in `operands` from `firstOperand[v]` up to `firstOperand[v + 1]`. */
export let firstOperand = ints(65);
export let operands = ints(128);
/** Per literal, about how many inputs it takes to make it true: its controllability, as in SCOAP. */
export let cost = new StaticArray<f32>(128);

let table = ints(FIRST_SLOTS);
let slots = FIRST_SLOTS;
/** How many operands of the next gate stand after those of the last. */
let staged: i32 = 0;

export function clearGraph(): void {
  // A table that one large problem grew would make every later clear slow.
  if (slots > 16 * variableCount + FIRST_SLOTS) slots = FIRST_SLOTS;
  zero(table, 0, slots);
  variableCount = 1;
}

/** A literal of no variable would be written outside the arrays. */
export function checkLiteral(literal: i32): void {
  if (<u32>literal < <u32>(2 * variableCount)) return;
  staged = 0;
  abort();
}

/** A new free variable, as a positive literal. */
export function input(): i32 {
  const literal = append(INPUT, 0);
  cost[literal] = 1;
  cost[literal + 1] = 1;
  return literal;
}

/** Gives the next gate an operand. */
export function stage(literal: i32): void {
  checkLiteral(literal);
  const at = firstOperand[variableCount] + staged++;
  if (at == operands.length) operands = withRoom(operands, at + 1);
  operands[at] = literal;
}

/** The AND of the staged operands. */
export function conjoin(): i32 {
  const first = firstOperand[variableCount];
  const last = first + staged;
  staged = 0;
  sort(operands, first, last);

  let end = first;
  for (let at = first, previous = TRUE; at < last; at++) {
    const literal = operands[at];
    if (literal == (previous ^ 1)) return FALSE;
    if (literal != previous) operands[end++] = literal;
    previous = literal;
  }
  if (end - first < 2) return end == first ? TRUE : operands[first];
  return intern(AND, end - first);
}

export function xor(a: i32, b: i32): i32 {
  const sign = (a ^ b) & 1;
  const low = min(a, b) & ~1;
  const high = max(a, b) & ~1;
  if (low == high) return sign;
  if (low == FALSE) return high ^ sign;

  stage(low);
  stage(high);
  staged = 0;
  return intern(XOR, 2) ^ sign;
}

/** Evaluates 32 assignments at once. Per variable, `words` has the inputs' values and gets the gates'. */
export function simulate(words: Ints): void {
  words[0] = 0;
  for (let gate = 1; gate < variableCount; gate++) {
    if (gateType[gate] == INPUT) continue;
    const isXor = gateType[gate] == XOR;
    let word = isXor ? 0 : -1;
    for (let at = firstOperand[gate]; at < firstOperand[gate + 1]; at++) {
      const operand = words[operands[at] >> 1] ^ -(operands[at] & 1);
      word = isXor ? word ^ operand : word & operand;
    }
    words[gate] = word;
  }
}

/** The gate over the operands that follow the last gate's: the one that exists, or a new one. */
function intern(type: u8, count: i32): i32 {
  if (2 * variableCount > slots) rehash();
  const first = firstOperand[variableCount];

  let slot = hash(first, first + count);
  for (; table[slot] != 0; slot = (slot + 1) & (slots - 1)) {
    const other = firstOperand[table[slot]];
    if (gateType[table[slot]] != type || firstOperand[table[slot] + 1] - other != count) continue;
    let same = 0;
    while (same < count && operands[other + same] == operands[first + same]) same++;
    if (same == count) return 2 * table[slot];
  }
  table[slot] = variableCount;
  const literal = append(type, count);

  let all: f64 = 0;
  let cheapest = MAX_COST;
  for (let at = first; at < first + count; at++) {
    all += cost[operands[at]];
    cheapest = min<f64>(cheapest, cost[operands[at] ^ 1]);
  }
  cost[literal] = <f32>min(all, MAX_COST);
  cost[literal + 1] = type == XOR ? cost[literal] : <f32>cheapest;
  return literal;
}

function append(type: u8, count: i32): i32 {
  const variable = variableCount++;
  if (variable == gateType.length) {
    gateType = withRoom(gateType, variable + 1);
    firstOperand = withRoom(firstOperand, gateType.length + 1);
    cost = withRoom(cost, 2 * gateType.length);
  }
  gateType[variable] = type;
  firstOperand[variable + 1] = firstOperand[variable] + count;
  return 2 * variable;
}

function hash(from: i32, to: i32): i32 {
  let mixed = 0;
  for (let at = from; at < to; at++) mixed = (mixed ^ operands[at]) * <i32>0x9e3779b1 + 1;
  return (mixed ^ (mixed >>> 15)) & (slots - 1);
}

function rehash(): void {
  while (2 * variableCount > slots) slots *= 4;
  table = withRoom(table, slots);
  zero(table, 0, slots);

  for (let variable = 1; variable < variableCount; variable++) {
    if (gateType[variable] == INPUT) continue;
    let slot = hash(firstOperand[variable], firstOperand[variable + 1]);
    while (table[slot] != 0) slot = (slot + 1) & (slots - 1);
    table[slot] = variable;
  }
}

/** Shell's sort, which on the narrow gates that nearly all are is plain insertion. */
function sort(items: Ints, from: i32, to: i32): void {
  let gap = 1;
  while (9 * gap < to - from) gap = 3 * gap + 1;

  for (; gap > 0; gap /= 3) {
    for (let next = from + gap; next < to; next++) {
      const item = items[next];
      let at = next;
      for (; at >= from + gap && items[at - gap] > item; at -= gap) items[at] = items[at - gap];
      items[at] = item;
    }
  }
}
