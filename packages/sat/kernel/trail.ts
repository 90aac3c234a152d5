// The clauses, the current assignment and unit propagation, which a test engineer knows as implication.
//
// A clause of up to three literals, which is nearly every gate clause, is listed whole under each of them, padded
// with FALSE, and so is never moved or fetched. Longer ones have two watched literals.
//
// A gate's clauses may be added while its operands have values. Propagation can then miss an implication, but it
// never misses a conflict.
import { Ints, ints, PairLists, withRoom, zero } from "./arrays";
import { FALSE, TRUE } from "./graph";

/** A long clause in `clauses` is its size, its standing, then its literals with the two watched ones first. */
export const HEADER: i32 = 2;
export const PERMANENT: i32 = 0;
export const IDLE: i32 = 1;
export const USED: i32 = 2;

/** Per literal: 1 true, -1 false, 0 unassigned. */
export let value = new StaticArray<i8>(2);
value[TRUE] = 1;
value[FALSE] = -1;

/** Per variable, four entries that are written together: see `levelOf`, `phaseOf` and `reasonOf`. */
let notes = ints(4);
/** The true literals, oldest first. */
export let trail = ints(1);
export let trailSize: i32 = 0;
/** This much of the trail has stayed as it was since `keepTrail`. */
export let trailKept: i32 = 0;
export let level: i32 = 0;
/** Per level, the size of the trail when the next level began. */
export let levelEnd = ints(64);
export let clauses = ints(256);
/** After `propagate` fails: the three literals of a short clause, or `~offset` of a long one. */
export const conflict = ints(3);
/** Literals propagated so far: a clock that reads the same on every machine. */
export let ticks: f64 = 0;

let clausesEnd: i32 = 0;
let variables: i32 = 1;
let propagated: i32 = 0;
const short = new PairLists();
const watches = new PairLists();

export function levelOf(literal: i32): i32 {
  return notes[4 * (literal >> 1)];
}

/** The literal of this variable that was true last, or 0. */
export function phaseOf(literal: i32): i32 {
  return notes[4 * (literal >> 1) + 1];
}

export function setPhase(literal: i32): void {
  notes[4 * (literal >> 1) + 1] = literal;
}

/** Parts 0 and 1 are the other literals of a short clause, or part 0 is `~offset` of a long one. */
export function reasonOf(literal: i32, part: i32): i32 {
  return notes[4 * (literal >> 1) + 2 + part];
}

export function spend(work: f64): void {
  ticks += work;
}

export function keepTrail(): void {
  trailKept = trailSize;
}

export function reserveTrail(count: i32): void {
  if (count > trail.length) {
    trail = withRoom(trail, count);
    const room = trail.length;
    value = withRoom(value, 2 * room);
    notes = withRoom(notes, 4 * room);
    short.reserve(2 * room);
    watches.reserve(2 * room);
  }
  zero(notes, 4 * variables, 4 * count);
  variables = count;
}

export function clearTrail(): void {
  zero(value, 2, 2 * variables);
  short.clear(2 * variables);
  watches.clear(2 * variables);
  trailSize = trailKept = propagated = level = clausesEnd = 0;
  variables = 1;
}

export function addShort(a: i32, b: i32, c: i32): void {
  short.add(a, b, c);
  if (b != FALSE) short.add(b, a, c);
  if (c != FALSE) short.add(c, a, b);
}

export function addLong(literals: Ints, first: i32, size: i32, standing: i32): i32 {
  const offset = clausesEnd;
  clausesEnd += HEADER + size;
  clauses = withRoom(clauses, clausesEnd);

  clauses[offset] = size;
  clauses[offset + 1] = standing;
  const start = offset + HEADER;
  for (let at = 0; at < size; at++) clauses[start + at] = literals[first + at];

  watches.add(clauses[start], clauses[start + 1], offset);
  watches.add(clauses[start + 1], clauses[start], offset);
  return offset;
}

/** At level 0, drops the learnt clauses that no conflict has used since last time. Returns how many stay. */
export function forgetIdleClauses(): i32 {
  const end = clausesEnd;
  watches.clear(2 * variables);
  clausesEnd = 0;

  let kept = 0;
  // Clauses only move down, so none is overwritten before it is read.
  for (let offset = 0; offset < end;) {
    const size = clauses[offset];
    const standing = clauses[offset + 1];
    if (standing != IDLE) addLong(clauses, offset + HEADER, size, standing == USED ? IDLE : PERMANENT);
    if (standing == USED) kept++;
    offset += HEADER + size;
  }
  return kept;
}

export function openLevel(): void {
  if (level == levelEnd.length) levelEnd = withRoom(levelEnd, level + 1);
  levelEnd[level++] = trailSize;
}

/** Stores both literals of a variable in one go. */
function setValues(values: StaticArray<i8>, literal: i32, bytes: i32): void {
  store<u16>(changetype<usize>(values) + (literal & ~1), bytes);
}

function makeTrue(values: StaticArray<i8>, allNotes: Ints, literal: i32, atLevel: i32, a: i32, b: i32): void {
  setValues(values, literal, 0xff01ff01 >>> ((literal & 1) << 3));
  const note = changetype<usize>(allNotes) + ((literal & ~1) << 3);
  store<i32>(note, atLevel);
  store<i32>(note, literal, 4);
  store<i32>(note, a, 8);
  store<i32>(note, b, 12);
}

export function assign(literal: i32, reasonA: i32, reasonB: i32): void {
  inline.always(makeTrue(value, notes, literal, level, reasonA, reasonB));
  trail[trailSize++] = literal;
}

/** Undoes the levels above this one, which must be below the current one. */
export function undoTo(target: i32): void {
  const values = value;
  const literals = trail;
  const end = levelEnd[target];
  for (let at = end, size = trailSize; at < size; at++) setValues(values, literals[at], 0);

  trailSize = propagated = end;
  trailKept = min(trailKept, end);
  level = target;
}

/** False on a conflict. This is the hottest loop: what it reads is held in locals. */
export function propagate(): bool {
  const values = value;
  const literals = trail;
  const allNotes = notes;
  const items = changetype<usize>(short.items);
  const bounds = short.bounds;
  const watchBounds = watches.bounds;
  let size = trailSize;

  for (let next = propagated; next < size; next++) {
    const falsified = literals[next] ^ 1;
    const end = items + 4 * bounds[2 * falsified + 1];

    for (let at = items + 4 * bounds[2 * falsified]; at < end; at += 8) {
      const a = load<i32>(at);
      const b = load<i32>(at, 4);
      const valueOfA = <i32>values[a];
      const sum = valueOfA + values[b];
      if (sum >= 0) continue;
      if (sum == -2) {
        trailSize = size;
        return fail(falsified, a, b);
      }
      // One of the two values is 0 and the other -1.
      const implied = a ^ ((a ^ b) & valueOfA);
      inline.always(makeTrue(values, allNotes, implied, level, falsified, a ^ b ^ implied));
      literals[size++] = implied;
    }

    if (watchBounds[2 * falsified] == watchBounds[2 * falsified + 1]) continue;
    trailSize = size;
    if (!visitWatches(falsified)) return false;
    size = trailSize;
  }

  spend(size - propagated);
  propagated = trailSize = size;
  return true;
}

function fail(a: i32, b: i32, c: i32): bool {
  spend(trailSize - propagated);
  conflict[0] = a;
  conflict[1] = b;
  conflict[2] = c;
  return false;
}

/** A watch is a literal of the clause, which spares the visit if it is true, and the clause's offset. */
function visitWatches(falsified: i32): bool {
  const values = value;
  const all = clauses;
  const bounds = watches.bounds;
  let items = watches.items;
  let end = bounds[2 * falsified + 1];

  for (let at = bounds[2 * falsified]; at < end; at += 2) {
    if (values[items[at]] == 1) continue;
    const offset = items[at + 1];
    const first = offset + HEADER;
    const other = all[first] ^ all[first + 1] ^ falsified;
    items[at] = other;
    if (values[other] == 1) continue;

    const last = first + all[offset];
    let spare = first + 2;
    while (spare < last && values[all[spare]] == -1) spare++;
    if (spare == last) {
      if (values[other] == -1) return fail(~offset, FALSE, FALSE);
      inline.always(assign(other, ~offset, FALSE));
      continue;
    }

    const replacement = all[spare];
    all[first] = other;
    all[first + 1] = replacement;
    all[spare] = falsified;

    end -= 2;
    bounds[2 * falsified + 1] = end;
    items[at] = items[end];
    items[at + 1] = items[end + 1];
    at -= 2;
    inline.always(watches.add(replacement, other, offset));
    items = watches.items;
  }
  return true;
}
