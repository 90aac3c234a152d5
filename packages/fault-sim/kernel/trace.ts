// Adds the path delay faults that a batch of pairs detects to the diagram of those known, from each endpoint back.
//
// The walk carries the lanes that sensitise the path so far, and the faults known behind the net that it has reached.
// What it finds depends only on those two, so it is worked out once. However many paths share it, they are never
// listed. Where a batch shows nothing new, which is soon nearly everywhere, no node is made.
//
// Variables are those of PathVariables: two per source, one per pin, one per endpoint.
import {
  compact,
  exportDiagram,
  highOf,
  lowOf,
  NO_ROOM,
  nodeCount,
  nodeOf,
  setNodeBudget,
  variableOf,
} from "./diagram";
import { clearMemo, entryFor, setValue, UNFINISHED, valueAt } from "./memo";
import { allocate, item, setItem } from "./memory";

/** A list of lanes is sparse. Each member is the offset of a 64-bit word in a row, then its lanes. */
const MEMBER_BYTES: usize = 12;
const NOT_YET: i32 = -1;

// What a level of the walk keeps.
const NET: usize = 0;
const PIN: usize = 4;
const KNOWN: usize = 8;
const ENTRY: usize = 12;
const HAS_GROWN: usize = 16;
const LIST: usize = 20;
const LIST_END: usize = 24;
const LEVEL_BYTES: usize = 28;

// The tables of src/paths/tracer.ts.
let faninStart: usize = 0;
let pinDriver: usize = 0;
let rowOf: usize = 0;
let isWorthAMemo: usize = 0;
let endpointDriver: usize = 0;
let netCount: i32 = 0;
let sourceCount: i32 = 0;
let endpointCount: i32 = 0;
let rows: usize = 0;
let rowBytes: usize = 0;

/** Per endpoint, the faults known. */
let roots: usize = 0;
/** Per pin of the gates being walked, the faults known behind it. No gate is on the walk twice. */
let behindPin: usize = 0;
/** Per net, the node of all the faults behind it, once it has come up. Behind that, nothing is left to find. */
let complete: usize = 0;
let levels: usize = 0;
let lists: usize = 0;

// The trace under way.
let firstWord: i32 = 0;
let endWord: i32 = 0;
let maskRows: usize = 0;
let firstListEnd: usize = 0;
let nextEndpoint: i32 = 0;
/** The level to go on from, or 0 between endpoints. */
let pausedLevel: usize = 0;
let stepsLeft: i32 = 0;

export function setTables(
  starts: usize,
  drivers: usize,
  pinRows: usize,
  memos: usize,
  endpoints: usize,
): void {
  faninStart = starts;
  pinDriver = drivers;
  rowOf = pinRows;
  isWorthAMemo = memos;
  endpointDriver = endpoints;
}

/** Returns the address of the rows of lanes. */
export function setSizes(
  nets: i32,
  sources: i32,
  endpoints: i32,
  depth: i32,
  rowCount: i32,
  rowWords: i32,
): usize {
  netCount = nets;
  sourceCount = sources;
  endpointCount = endpoints;
  rowBytes = 4 * rowWords;

  rows = allocate(rowCount * rowWords);
  roots = allocate(endpoints);
  behindPin = allocate(item(faninStart, nets));
  complete = allocate(nets);
  levels = allocate((depth + 2) * <i32>(LEVEL_BYTES / 4));
  lists = allocate((depth + 2) * (rowWords / 2) * <i32>(MEMBER_BYTES / 4));
  forgetComplete();
  return rows;
}

function forgetComplete(): void {
  for (let net = 0; net < netCount; net++) {
    const hasNoPaths = net >= sourceCount && item(faninStart, net) == item(faninStart, net + 1);
    setItem(complete, net, hasNoPaths ? 0 : NOT_YET);
  }
}

export function countNodes(): i32 {
  return nodeCount;
}

export function freeNodes(): void {
  compact(roots, endpointCount);
  forgetComplete();
}

/** Starts the first list with the lanes of these words, less those of a row if there is one. Returns its end. */
function listLanes(from: i32, to: i32, masked: usize): usize {
  let end = lists;
  for (let word = from; word < to; word++, end += MEMBER_BYTES) {
    store<i32>(end, 8 * word);
    store<i64>(end, masked ? ~load<i64>(masked + 8 * word) : -1, 4);
  }
  return end;
}

/** Sets up the trace of a range of the rows' 64-bit words. `masks` is 0, or has a row per endpoint of the lanes that mask it. */
export function startTrace(from: i32, to: i32, masks: usize): void {
  clearMemo();
  firstWord = from;
  endWord = to;
  maskRows = masks;
  firstListEnd = listLanes(from, to, 0);
  nextEndpoint = 0;
  pausedLevel = 0;
}

/**
 * Goes on for about so many gates. Returns 0 at the end, UNFINISHED to be called again, or NO_ROOM if a budget ran out,
 * though what was found until then stays.
 */
export function trace(steps: i32): i32 {
  stepsLeft = steps;
  for (; nextEndpoint < endpointCount; nextEndpoint++) {
    const faults = pausedLevel ? walkFrom(pausedLevel) : behindEndpoint(nextEndpoint);
    if (faults == NO_ROOM || faults == UNFINISHED) return faults;
    setItem(roots, nextEndpoint, faults);
  }
  return 0;
}

/** Ends a trace that is paused. With no lanes left the walk only returns, and keeps what it has found. */
export function cutTraceShort(): void {
  for (let level = levels; level <= pausedLevel; level += LEVEL_BYTES)
    store<usize>(level, load<usize>(level, LIST_END), LIST);
  stepsLeft = i32.MAX_VALUE;
  const faults = walkFrom(pausedLevel);
  if (faults != NO_ROOM) setItem(roots, nextEndpoint, faults);
}

function behindEndpoint(endpoint: i32): i32 {
  const net = item(endpointDriver, endpoint);
  const known = item(roots, endpoint);
  if (net < 0 || known == item(complete, net)) return known;

  if (maskRows) listLanes(firstWord, endWord, maskRows + <usize>endpoint * rowBytes);
  const faults = enter(levels, net, known, lists, firstListEnd);
  return faults == UNFINISHED ? walkFrom(levels) : faults;
}

function walkFrom(level: usize): i32 {
  let result: i32;
  pausedLevel = 0;

  while (true) {
    const pin = load<i32>(level, PIN);
    if (pin < item(faninStart, load<i32>(level, NET) + 1)) {
      result = crossPin(level, pin);
      if (result == UNFINISHED) {
        level += LEVEL_BYTES;
        if (--stepsLeft > 0) continue;
        pausedLevel = level;
        return UNFINISHED;
      }
    } else {
      result = leave(level);
      if (level == levels) return result;
      level -= LEVEL_BYTES;
    }
    if (result == NO_ROOM) return result;

    const finished = load<i32>(level, PIN);
    if (result != item(behindPin, finished)) store<i32>(level, 1, HAS_GROWN);
    setItem(behindPin, finished, result);
    store<i32>(level, finished + 1, PIN);
  }
}

/** Narrows the level's lanes to those that pass the pin, and enters the net behind it if any are left. */
function crossPin(level: usize, pin: i32): i32 {
  const net = item(pinDriver, pin);
  const known = item(behindPin, pin);
  if (known == item(complete, net)) return known;

  const row = rows + <usize>item(rowOf, pin) * rowBytes;
  const start = load<usize>(level, LIST_END);
  let end = start;
  for (let member = load<usize>(level, LIST); member < start; member += MEMBER_BYTES) {
    const offset = load<usize>(member);
    const lanes = load<i64>(member, 4) & load<i64>(row + offset);
    store<usize>(end, offset);
    store<i64>(end, lanes, 4);
    // Without a branch, which would be mispredicted.
    end += MEMBER_BYTES * <usize>(lanes != 0);
  }
  return end == start ? known : enter(level + LEVEL_BYTES, net, known, start, end);
}

/** The faults behind a net if they are known at once. Otherwise sets the level up to work them out. */
function enter(level: usize, net: i32, known: i32, list: usize, listEnd: usize): i32 {
  if (net < sourceCount) return launches(net, known, list, listEnd);

  let entry = 0;
  if (item(isWorthAMemo, net)) {
    entry = entryFor(net, known, list, <i32>((listEnd - list) >> 2));
    if (entry == 0) return NO_ROOM;
    if (valueAt(entry) != UNFINISHED) return valueAt(entry);
  }

  // The known faults are a chain of nodes, from the gate's last pin to its first.
  const first = item(faninStart, net);
  let node = known;
  for (let pin = item(faninStart, net + 1) - 1; pin >= first; pin--) {
    const hasSome = node != 0 && variableOf(node) == 2 * sourceCount + pin;
    setItem(behindPin, pin, hasSome ? highOf(node) : 0);
    if (hasSome) node = lowOf(node);
  }

  store<i32>(level, net, NET);
  store<i32>(level, first, PIN);
  store<i32>(level, known, KNOWN);
  store<i32>(level, entry, ENTRY);
  store<i32>(level, 0, HAS_GROWN);
  store<usize>(level, list, LIST);
  store<usize>(level, listEnd, LIST_END);
  return UNFINISHED;
}

function leave(level: usize): i32 {
  const net = load<i32>(level, NET);
  let faults = load<i32>(level, KNOWN);

  if (load<i32>(level, HAS_GROWN)) {
    let isComplete = true;
    faults = 0;
    for (let pin = item(faninStart, net); pin < item(faninStart, net + 1); pin++) {
      faults = nodeOf(2 * sourceCount + pin, faults, item(behindPin, pin));
      isComplete = isComplete && item(behindPin, pin) == item(complete, item(pinDriver, pin));
    }
    if (faults == NO_ROOM) return faults;
    if (isComplete) setItem(complete, net, faults);
  }

  if (load<i32>(level, ENTRY) != 0) setValue(load<i32>(level, ENTRY), faults);
  return faults;
}

/** A source falls in row `2 * source` and rises in the next, and those are also the variables of its launches. */
function launches(source: i32, known: i32, list: usize, listEnd: usize): i32 {
  const hadRise = known != 0 && variableOf(known) == 2 * source + 1;
  const hadFall = hadRise ? lowOf(known) != 0 : known != 0;
  const falls = hadFall || meets(2 * source, list, listEnd);
  const rises = hadRise || meets(2 * source + 1, list, listEnd);
  if (falls == hadFall && rises == hadRise) return known;

  const faults = nodeOf(2 * source + 1, nodeOf(2 * source, 0, falls ? 1 : 0), rises ? 1 : 0);
  if (falls && rises && faults != NO_ROOM) setItem(complete, source, faults);
  return faults;
}

function meets(row: i32, list: usize, listEnd: usize): bool {
  for (let member = list; member < listEnd; member += MEMBER_BYTES) {
    if ((load<i64>(member, 4) & load<i64>(rows + <usize>row * rowBytes + load<usize>(member))) != 0)
      return true;
  }
  return false;
}

/** Ends the tracing. Returns the address of the diagram of all faults found, after its number of words. */
export function finish(): usize {
  const firstEndpoint = 2 * sourceCount + item(faninStart, netCount);
  setNodeBudget(nodeCount + endpointCount);
  let root = 0;
  for (let endpoint = 0; endpoint < endpointCount; endpoint++) {
    root = nodeOf(firstEndpoint + endpoint, root, item(roots, endpoint));
  }

  const reply = allocate(3 * nodeCount + 2);
  setItem(reply, 0, exportDiagram(root, reply + 4, allocate(firstEndpoint + endpointCount)));
  return reply;
}
