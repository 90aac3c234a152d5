// Event-driven settling. The readers of a node are gates, which come after it, and registers, which pass a literal's
// value on to a variable: first those that close loops, then those of states. Each has a bit that says it is stale.
import { assign, copy, differs, evaluate, item, ones, zeros } from "./values";

const FEEDS_LOOP: u8 = 1;
const CHANGING: u8 = 2;

export let gates: i32 = 0;
export let readerStarts: i32 = 0;
export let readers: i32 = 0;
let stale: i32 = 0;
/** Readers, in words of 64 stale bits. */
export let firstLoopWord: i32 = 0;
let firstStateWord: i32 = 0;
let endWord: i32 = 0;
/** Per register, its variable and the literal that it takes. */
export let registers: i32 = 0;
let mostRounds: i32 = 0;

/** Per node: 0, `FEEDS_LOOP` or `CHANGING`. */
let loopMarks: i32 = 0;
/** Added to a variable, the literal that holds its coming value. */
let coming: i32 = 0;
let changing: i32 = 0;
let changingCount: i32 = 0;
let updated: i32 = 0;

export function setGraph(gate: i32, starts: i32, reader: i32, marks: i32): void {
  gates = gate;
  readerStarts = starts;
  readers = reader;
  loopMarks = marks;
}

export function setRegisters(table: i32, firstLoop: i32, firstState: i32, end: i32, rounds: i32): void {
  registers = table;
  firstLoopWord = firstLoop >> 6;
  firstStateWord = firstState >> 6;
  endWord = end >> 6;
  mostRounds = rounds;
}

export function setScratch(bits: i32, values: i32, changingList: i32, updatedList: i32): void {
  stale = bits;
  coming = values;
  changing = changingList;
  updated = updatedList;
}

function markStale(reader: i32): void {
  const word = stale + ((reader >> 6) << 3);
  store<u64>(word, load<u64>(word) | ((<u64>1) << (<u64>reader)));
}

function wakeReaders(node: i32): void {
  const end = item(readerStarts, node + 1);
  for (let at = item(readerStarts, node); at < end; at++) markStale(item(readers, at));
}

function change(variable: i32, one: v128, zero: v128): bool {
  if (!differs(variable, one, zero)) return false;
  assign(variable, one, zero);
  wakeReaders(variable >> 1);
  return true;
}

/** Gives a variable a value. If it feeds a loop, the lanes that change are x until `settleLogic` has spread that. */
export function write(variable: i32, one: v128, zero: v128): void {
  const mark = loopMarks + (variable >> 1);
  if (load<u8>(mark) === 0) {
    change(variable, one, zero);
    return;
  }
  if (load<u8>(mark) === FEEDS_LOOP) store<i32>(changing + (changingCount++ << 2), variable);
  store<u8>(mark, CHANGING);
  assign(coming + variable, one, zero);
  change(variable, v128.and(one, ones(variable)), v128.and(zero, zeros(variable)));
}

export function put(variable: i32, from: i32): void {
  write(variable, ones(from), zeros(from));
}

function sweep(): void {
  for (let word = 0; word < firstLoopWord; word++) {
    const address = stale + (word << 3);
    for (let bits = load<u64>(address); bits !== 0; bits = load<u64>(address)) {
      store<u64>(address, bits & (bits - 1));
      const node = (word << 6) + <i32>ctz(bits);
      if (inline.always(evaluate(gates + (node << 4), node << 1))) inline.always(wakeReaders(node));
    }
  }
}

/**
 * Lets the stale registers in a range of words take their values, all at once, and returns whether any changed.
 * With `blur`, a lane that would change becomes x, and its register stays stale.
 */
function update(fromWord: i32, toWord: i32, blur: bool): bool {
  let count = 0;
  for (let word = fromWord; word < toWord; word++) {
    const address = stale + (word << 3);
    for (let bits = load<u64>(address); bits !== 0; bits &= bits - 1) {
      const register = ((word - firstLoopWord) << 6) + <i32>ctz(bits);
      const variable = item(registers, 2 * register);
      const next = item(registers, 2 * register + 1);
      copy(coming + variable, next);
      if (blur) {
        const one = v128.and(ones(next), ones(variable));
        assign(coming + variable, one, v128.and(zeros(next), zeros(variable)));
      }
      if (differs(variable, ones(coming + variable), zeros(coming + variable)))
        store<i32>(updated + (count++ << 2), variable);
    }
    if (!blur) store<u64>(address, 0);
  }

  for (let at = 0; at < count; at++) put(item(updated, at), coming + item(updated, at));
  return count > 0;
}

function settleLoops(blur: bool): void {
  do sweep();
  while (update(firstLoopWord, firstStateWord, blur));
}

/**
 * Eichelberger's method: with the changing variables at x, loops lose each value that a race could upset. With
 * the variables at their values, loops regain those that are certain. Each step is monotone, so it ends.
 */
export function settleLogic(): void {
  if (changingCount > 0) settleLoops(true);
  for (; changingCount > 0; changingCount--) {
    const variable = item(changing, changingCount - 1);
    store<u8>(loopMarks + (variable >> 1), FEEDS_LOOP);
    change(variable, ones(coming + variable), zeros(coming + variable));
  }
  settleLoops(false);
}

function settleStates(blur: bool): bool {
  for (let round = 0; blur || round < mostRounds; round++) {
    settleLogic();
    if (!update(firstStateWord, endWord, blur)) return true;
  }
  return false;
}

/** Settles logic and updates states in turn. States that go on changing become x, unless something forces them. */
export function settle(): void {
  while (!settleStates(false)) settleStates(true);
}

/** Makes every reader stale. */
export function wakeAll(nodeCount: i32): void {
  for (let node = 0; node < nodeCount; node++) wakeReaders(node);
}
