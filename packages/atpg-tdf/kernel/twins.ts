// The faulty circuit: a twin of each net after a flipped stem. Twins are made only when asked for, and with the
// firm values folded in, so a net that they shield from the stem is its own twin.
import { after, encodeGate } from "./frames";
import { folded, hasRoomFor, isFirm } from "./graph";
import { Ints, ints, spend } from "./memory";
import {
  fanin,
  faninStart,
  fanout,
  fanoutStart,
  isParity,
  netCount,
  openValue,
  pinCount,
  pinGate,
} from "./netlist";

const NODES_PER_PIN: i32 = 8;

/** The rails of the faulty circuit. Those of a net count if `madeIn` has the present round for it. */
export let twins = changetype<Ints>(0);
let madeIn = changetype<Ints>(0);
let round: i32 = 0;
let stem: i32 = -1;
/** The nodes ran out, and the twins are void. */
export let isOutOfRoom = false;

/** The nets after `markedStem` have `mark`. It serves all the searches for that stem, in any lane. */
let marks = changetype<Ints>(0);
let mark: i32 = 0;
let markedStem: i32 = -1;
let stack = changetype<Ints>(0);

export function prepareTwins(): void {
  twins = ints(2 * netCount);
  madeIn = ints(netCount);
  marks = ints(netCount);
  stack = ints(netCount + pinCount);
}

/** So that the work counted for a task does not depend on the one before it. */
export function forgetCone(): void {
  markedStem = -1;
}

export function flipStem(net: i32): void {
  stem = net;
  madeIn[net] = ++round;
  twins[2 * net] = folded(after[2 * net + 1]);
  twins[2 * net + 1] = folded(after[2 * net]);
}

/** To be called when the nodes of the searches so far are given up. */
export function regainRoom(): void {
  isOutOfRoom = false;
}

/** Whether there is room for so many more nodes. Once there was none, the search must give up. */
export function claimRoom(nodes: i32): bool {
  if (!hasRoomFor(nodes)) isOutOfRoom = true;
  return !isOutOfRoom;
}

function markCone(): void {
  markedStem = stem;
  marks[stem] = ++mark;
  stack[0] = stem;
  let count = 1;
  for (let next = 0; next < count; next++) {
    const net = stack[next];
    for (let at = fanoutStart[net], end = fanoutStart[net + 1]; at < end; at++) {
      const gate = pinGate[fanout[at]];
      stack[count] = gate;
      count += <i32>(marks[gate] != mark);
      marks[gate] = mark;
    }
  }
  spend(count >> 1);
}

/** Whether the net is the stem, or comes after it. */
export function isInCone(net: i32): bool {
  if (net <= stem) return net == stem;
  if (markedStem != stem) markCone();
  return marks[net] == mark;
}

/** Whether the net can have another value in the faulty circuit. If so, its twin is made. */
export function isAffected(net: i32): bool {
  if (!isInCone(net)) return false;
  if (madeIn[net] != round) makeTwin(net);
  return hasOwnTwin(net);
}

function hasOwnTwin(net: i32): bool {
  return twins[2 * net] != folded(after[2 * net]) || twins[2 * net + 1] != folded(after[2 * net + 1]);
}

function makeTwin(root: i32): void {
  stack[0] = root;
  for (let height = 1; height > 0;) {
    const gate = stack[height - 1];
    spend(1);
    if (madeIn[gate] == round) {
      height--;
    } else if (isShielded(gate)) {
      shareRails(gate);
    } else {
      const before = height;
      for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
        const net = fanin[pin];
        if (madeIn[net] == round) continue;
        if (isInCone(net)) stack[height++] = net;
        else shareRails(net);
      }
      if (height == before) encodeTwin(gate);
    }
  }
}

/** An input that the stem cannot reach is firm at the controlling value. */
function isShielded(gate: i32): bool {
  if (isParity(gate)) return false;
  const shut = 1 - openValue(gate);
  for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
    if (isFirm(after[2 * fanin[pin] + shut]) && !isInCone(fanin[pin])) return true;
  }
  return false;
}

function encodeTwin(gate: i32): void {
  const first = faninStart[gate];
  const end = faninStart[gate + 1];
  let isReached = false;
  for (let pin = first; pin < end && !isReached; pin++) isReached = hasOwnTwin(fanin[pin]);

  if (!isReached || !claimRoom(NODES_PER_PIN * (end - first))) return shareRails(gate);
  encodeGate(twins, gate);
  madeIn[gate] = round;
}

function shareRails(net: i32): void {
  twins[2 * net] = folded(after[2 * net]);
  twins[2 * net + 1] = folded(after[2 * net + 1]);
  madeIn[net] = round;
}
