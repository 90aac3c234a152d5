// Up to 31 cubes grow side by side, one in each lane. A cube is a value for some of the inputs. It is simulated in
// three-valued logic, so every node knows the lanes that show its value, and a search stops at such a node.
//
// Between searches a cube shows all the conditions of its lane. This file works on whole cubes; repair.ts changes one.
import { sourceInputs } from "./frames";
import {
  circuitEnd,
  costOf,
  indexOf,
  Kind,
  lanesOf,
  NODE,
  nodeOf,
  not,
  setShown,
  shownIn,
  simulate,
  TRUE,
} from "./graph";
import { Bytes, Ints, ints, spend } from "./memory";
import { sourceCount } from "./netlist";

/** Per literal, while `trimCubes` runs, the lanes that must go on showing it. */
let kept = changetype<Ints>(0);

export function prepareCubes(): void {
  kept = ints(indexOf(circuitEnd));
}

/** Empties every lane. No search may have assignments. */
export function clearCubes(): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    const node = nodeOf(gate);
    node.holds = node.holdsNot = node.shown = node.shownNot = 0;
  }
}

/** Writes, per source and vector, the lanes in which it is 0 and those in which it is 1. Dictated values are in none. */
export function readCubes(words: Ints): void {
  for (let at = 0; at < 2 * sourceCount; at++) {
    const input = sourceInputs[at];
    words[2 * at] = input == 0 ? 0 : shownIn(not(input));
    words[2 * at + 1] = input == 0 ? 0 : shownIn(input);
  }
}

/** Puts one vector of a test, a byte per source, into an empty lane. `simulateCubes` must follow. */
export function writeCube(lane: i32, frame: i32, vector: Bytes): void {
  for (let source = 0; source < sourceCount; source++) {
    const input = sourceInputs[2 * source + frame];
    if (input == 0) continue;
    const node = nodeOf(input);
    node.shown |= vector[source] == 1 ? lane : 0;
    node.shownNot |= vector[source] == 0 ? lane : 0;
  }
}

export function simulateCubes(): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    if (nodeOf(gate).kind != Kind.Input) simulate(nodeOf(gate));
  }
  spend(indexOf(circuitEnd) >> 3);
}

/** Takes from these lanes' cubes the inputs that their firm values do not need, in one sweep from the outputs back. */
export function trimCubes(lanes: i32): void {
  for (let gate = circuitEnd - NODE; gate > TRUE; gate -= NODE) {
    const node = nodeOf(gate);
    const whenTrue = keptIn(gate) & lanes;
    const whenFalse = keptIn(not(gate)) & lanes;
    kept[indexOf(gate)] = kept[indexOf(not(gate))] = 0;

    if (node.kind == Kind.Input) {
      setShown(gate, whenTrue | (node.shown & ~lanes));
      setShown(not(gate), whenFalse | (node.shownNot & ~lanes));
    } else if (node.kind == Kind.Xor) {
      keepValue(node.a, whenTrue | whenFalse);
      keepValue(node.b, whenTrue | whenFalse);
    } else {
      kept[indexOf(node.a)] |= whenTrue;
      kept[indexOf(node.b)] |= whenTrue;
      if (whenFalse != 0) keepEither(not(node.a), not(node.b), whenFalse);
    }
  }
  spend(indexOf(circuitEnd) >> 2);
  simulateCubes();
}

function keptIn(literal: i32): i32 {
  return kept[indexOf(literal)] | (lanesOf(literal) & shownIn(literal));
}

function keepValue(literal: i32, lanes: i32): void {
  kept[indexOf(literal)] |= lanes & shownIn(literal);
  kept[indexOf(not(literal))] |= lanes & shownIn(not(literal));
}

/** One that is kept already, or else the cheaper. */
function keepEither(first: i32, second: i32, lanes: i32): void {
  const open = lanes & ~keptIn(first) & ~keptIn(second);
  const byFirst = open & (costOf(first) <= costOf(second) ? shownIn(first) : ~shownIn(second));
  kept[indexOf(first)] |= byFirst;
  kept[indexOf(second)] |= open & ~byFirst;
}
