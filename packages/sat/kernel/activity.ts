// The variables that took part in the conflicts of the current query, in a heap with the most active first (VSIDS).
// No other variable is ever in the heap, so an easy query pays nothing for it.
import { ints, List, withRoom } from "./arrays";
import { ACTIVITY_DECAY } from "./tuning";

const RESCALE_ABOVE: f64 = 1e100;

let activity = new StaticArray<f64>(1);
/** Per variable, its index in `heap` counting from 1, or 0. */
let position = ints(1);
let heap = ints(2);
let size: i32 = 0;
let increment: f64 = 1;
const bumped = new List();

export function reserveActivity(variables: i32): void {
  activity = withRoom(activity, variables);
  position = withRoom(position, variables);
  heap = withRoom(heap, variables + 1);
}

export function clearActivity(): void {
  if (bumped.length == 0) return;
  for (let at = 0; at < bumped.length; at++) {
    activity[bumped.items[at]] = 0;
    position[bumped.items[at]] = 0;
  }
  bumped.length = size = 0;
  increment = 1;
}

export function bump(variable: i32): void {
  if (activity[variable] == 0) bumped.push(variable);
  activity[variable] += increment;
  siftUp(variable, position[variable] != 0 ? position[variable] : ++size);
}

export function decay(): void {
  increment /= ACTIVITY_DECAY;
  if (increment < RESCALE_ABOVE) return;

  increment /= RESCALE_ABOVE;
  for (let at = 0; at < bumped.length; at++) {
    const variable = bumped.items[at];
    activity[variable] = max(activity[variable] / RESCALE_ABOVE, f64.MIN_VALUE);
  }
}

/** Puts a variable that lost its value back, if it has been bumped. */
export function restore(variable: i32): void {
  if (position[variable] == 0 && activity[variable] > 0) siftUp(variable, ++size);
}

/** The most active variable, or 0 when there is none. */
export function popMostActive(): i32 {
  if (size == 0) return 0;
  const top = heap[1];
  const moved = heap[size--];

  let at = 1;
  for (let child = 2; child <= size; child = 2 * at) {
    if (child < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
    if (activity[heap[child]] <= activity[moved]) break;
    place(heap[child], at);
    at = child;
  }
  place(moved, at);
  position[top] = 0;
  return top;
}

function siftUp(variable: i32, from: i32): void {
  let at = from;
  for (; at > 1 && activity[heap[at >> 1]] < activity[variable]; at >>= 1) place(heap[at >> 1], at);
  place(variable, at);
}

function place(variable: i32, at: i32): void {
  heap[at] = variable;
  position[variable] = at;
}
