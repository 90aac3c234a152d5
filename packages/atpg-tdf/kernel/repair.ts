// Puts the inputs that a search has chosen into the cube of its lane. An input that had the other value is first taken
// out, with all that followed from it. Firm values that are lost this way, and that the new inputs do not bring back,
// are owed: the search goes on to justify them afresh. So a cube is mended only where a new fault disturbs it.
import { circuitEnd, indexOf, Kind, lanesOf, nodeOf, not, setShown, shownIn, TRUE } from "./graph";
import { Ints, ints, spend } from "./memory";
import { rules, ruleStart } from "./rules";

/** Each literal that the cube has gained or lost in this search. Those from `followed` on are yet to be followed. */
let changes = changetype<Ints>(0);
let changeCount: i32 = 0;
let followed: i32 = 0;
/** One round can take every node out and put it in again. There is room for two such, and a last that only adds. */
let changesPerRound: i32 = 0;

export let owed = changetype<Ints>(0);
export let owedCount: i32 = 0;

export function prepareRepairs(): void {
  changesPerRound = indexOf(circuitEnd);
  changes = ints(3 * changesPerRound);
  owed = ints(changesPerRound);
}

export function canRepair(): bool {
  return changeCount <= changesPerRound;
}

/** How many of the inputs among these literals have the other value in the cube. */
export function countReversals(literals: Ints, count: i32, lane: i32): i32 {
  let reversals = 0;
  for (let at = 0; at < count; at++) {
    if (nodeOf(literals[at]).kind == Kind.Input && (shownIn(not(literals[at])) & lane) != 0) reversals++;
  }
  return reversals;
}

/** Takes the inputs among these literals into the cube. */
export function adoptInputs(literals: Ints, count: i32, lane: i32): void {
  const firstLoss = changeCount;
  for (let at = 0; at < count; at++) {
    if (nodeOf(literals[at]).kind == Kind.Input) toggle(not(literals[at]), shownIn(not(literals[at])) & lane);
  }
  followLosses(lane);

  const firstGain = changeCount;
  for (let at = 0; at < count; at++) {
    if (nodeOf(literals[at]).kind == Kind.Input) toggle(literals[at], ~shownIn(literals[at]) & lane);
  }
  followGains(lane);

  const owedBefore = owedCount;
  owedCount = 0;
  for (let at = 0; at < owedBefore; at++) oweIfMissing(owed[at], lane);
  for (let at = firstLoss; at < firstGain; at++) oweIfMissing(changes[at], lane);
}

function oweIfMissing(literal: i32, lane: i32): void {
  if ((lanesOf(literal) & ~shownIn(literal) & lane) != 0) owed[owedCount++] = literal;
}

/** `lane` may be 0. No branch depends on that: it would be mispredicted half the time. */
function toggle(literal: i32, lane: i32): void {
  setShown(literal, shownIn(literal) ^ lane);
  changes[changeCount] = literal;
  changeCount += <i32>(lane != 0);
}

function followLosses(lane: i32): void {
  let steps = 0;
  for (; followed < changeCount; followed++) {
    const index = indexOf(changes[followed]);
    for (let at = ruleStart[index], end = ruleStart[index + 1]; at < end; at++, steps++) {
      const result = rules[2 * at + 1];
      let lost = shownIn(result) & lane;
      // A false AND stays so if its other operand is false.
      if (lost != 0 && rules[2 * at] == TRUE)
        lost &= ~(shownIn(not(nodeOf(result).a)) | shownIn(not(nodeOf(result).b)));
      toggle(result, lost);
    }
  }
  spend(steps >> 1);
}

function followGains(lane: i32): void {
  let steps = 0;
  for (; followed < changeCount; followed++) {
    const index = indexOf(changes[followed]);
    for (let at = ruleStart[index], end = ruleStart[index + 1]; at < end; at++, steps++) {
      const result = rules[2 * at + 1];
      toggle(result, shownIn(rules[2 * at]) & ~shownIn(result) & lane);
    }
  }
  spend(steps >> 1);
}

export function keepChanges(): void {
  changeCount = followed = owedCount = 0;
}

export function undoChanges(lane: i32): void {
  for (let at = 0; at < changeCount; at++) setShown(changes[at], shownIn(changes[at]) ^ lane);
  spend(changeCount >> 2);
  keepChanges();
}
