// Grades a multiplier's own vectors. After its one layer of AND gates the circuit is linear: the outputs that
// a net flips do not depend on the vector. So one pass forward and one back decide every fault exactly.
import { type Logic, NetKind, sinkCount } from "@atspeed/circuit";
import { power } from "./polynomial.js";
import type { Steps } from "./steps.js";

export interface Coverage {
  /** Of each model: two per line. */
  readonly faults: bigint;
  /** Transition faults that two consecutive vectors detect. */
  readonly transition: bigint;
  readonly stuckAt: bigint;
}

/** Bit t of a word belongs to vector t, so there may be 31 vectors. `missedStems` lists inputs. */
export function* gradeVectors(
  circuit: Logic,
  vectors: readonly Uint8Array[],
): Steps<Coverage & { missedStems: number[] }> {
  const { netCount, firstGate, kind, faninStart, fanin, pinGate, fanoutStart, fanout, endpoints } = circuit;
  const always = 2 ** vectors.length - 1;
  const values = simulate(circuit, vectors);
  const flips = flippedOutputs(circuit);

  const seenAtPin = (pin: number): number => {
    const gate = pinGate[pin];
    let seen = flips[gate] === 0n ? 0 : always;
    if (kind[gate] !== NetKind.And) return seen;
    for (let side = faninStart[gate]; side < faninStart[gate + 1]; side++) {
      if (side !== pin) seen &= values[fanin[side]];
    }
    return seen;
  };
  const seenAtInput = (input: number): number => {
    const errors = vectors.map(() => 0n);
    for (const pin of fanout.subarray(fanoutStart[input], fanoutStart[input + 1])) {
      const seen = seenAtPin(pin);
      for (let t = 0; t < errors.length; t++) if ((seen >> t) & 1) errors[t] ^= flips[pinGate[pin]];
    }
    return errors.reduce((seen, error, t) => (error === 0n ? seen : seen | (1 << t)), 0);
  };

  let [lines, transition, stuckAt] = [0, 0, 0];
  /** Counts a line of this net, and says whether both of its transition faults are detected. */
  const countLine = (net: number, seen: number): boolean => {
    const [ones, zeros] = [values[net], ~values[net] & always];
    const detected = Math.sign(seen & ones & (zeros << 1)) + Math.sign(seen & zeros & (ones << 1));
    lines++;
    transition += detected;
    stuckAt += Math.sign(seen & ones) + Math.sign(seen & zeros);
    return detected === 2;
  };
  const missedStems: number[] = [];
  for (let net = 0; net < firstGate; net++) {
    yield;
    if (!countLine(net, seenAtInput(net))) missedStems.push(net);
  }
  for (let net = firstGate; net < netCount; net++) countLine(net, flips[net] === 0n ? 0 : always);
  fanin.forEach((net, pin) => sinkCount(circuit, net) > 1 && countLine(net, seenAtPin(pin)));
  for (const net of endpoints) if (sinkCount(circuit, net) > 1) countLine(net, always);
  return { faults: BigInt(2 * lines), transition: BigInt(transition), stuckAt: BigInt(stuckAt), missedStems };
}

function simulate(circuit: Logic, vectors: readonly Uint8Array[]): Int32Array {
  const { netCount, firstGate, kind, faninStart, fanin } = circuit;
  const values = new Int32Array(netCount);
  vectors.forEach((vector, t) => vector.forEach((value, input) => (values[input] |= value << t)));
  for (let gate = firstGate; gate < netCount; gate++) {
    let word = values[fanin[faninStart[gate]]];
    for (let pin = faninStart[gate] + 1; pin < faninStart[gate + 1]; pin++) {
      word = kind[gate] === NetKind.And ? word & values[fanin[pin]] : word ^ values[fanin[pin]];
    }
    values[gate] = word;
  }
  return values;
}

/** Per gate, a bit for each output that it reaches by an odd number of paths. */
function flippedOutputs({ netCount, firstGate, fanin, pinGate, endpoints }: Logic): bigint[] {
  const flips = new Array<bigint>(netCount).fill(0n);
  endpoints.forEach((net, output) => (flips[net] ^= power(output)));
  for (let pin = fanin.length - 1; pin >= 0; pin--) {
    const net = fanin[pin];
    if (net < firstGate) continue;
    // The gates of one tree then share one bigint, which keeps memory in proportion to the gates.
    flips[net] = flips[net] === 0n ? flips[pinGate[pin]] : flips[net] ^ flips[pinGate[pin]];
  }
  return flips;
}
