// Which paths a pair tests by its supply current, after Ishida and Yamaguchi's patent application US 2006/0031732.
// The pair is simulated with delays, hazards included. A path counts if every net on it switches, and each gate
// follows the path's input and would still do so if that came late.
import { controllingValue, type Delays, type Logic, type Pair, X } from "@atspeed/circuit";
import { lowestLane } from "@atspeed/logic-sim";
import type { Job } from "@atspeed/tasks";
import {
  type DelayMode,
  SIMULTANEOUS,
  type TimingOptions,
  TimingSimulator,
} from "../waveform/timing-simulator.js";
import type { Trains } from "../waveform/trains.js";
import type { IddtPath } from "./path-list.js";
import type { DetectionRule } from "./sites.js";

/**
 * Whether a pair detects a path is decided pin by pin, so all that it detects are the paths of one subgraph.
 * A word holds the subgraphs of 32 pairs, a bit each: first a word per pin, then at `launchAt` two per source.
 */
export type Subgraphs = Int32Array;

export const PAIRS_PER_WORD = 32;

export function launchAt(circuit: Logic, source: number, rising: boolean): number {
  return circuit.fanin.length + 2 * source + Number(rising);
}

export interface SubgraphSetting {
  readonly circuit: Logic;
  readonly rule: DetectionRule;
  readonly timing: TimingOptions;
}

export const subgraphJob: Job<SubgraphSetting, Pair[], Subgraphs> = {
  name: "iddt-sim/path-subgraphs",
  revision: 2,
  prepare: subgraphFinder,
};

/** Returns the function that gives the subgraphs of up to 32 pairs. */
export function subgraphFinder({ circuit, rule, timing }: SubgraphSetting): (pairs: Pair[]) => Subgraphs {
  const simulator = new TimingSimulator(circuit, timing);
  const { sourceCount, firstGate, netCount, fanin, faninStart } = circuit;
  const isClean = new Uint8Array(netCount);
  const passes = rule === "switching" ? followsInKind : decidesLastChange;
  return (pairs) => {
    const words = new Int32Array(fanin.length + 2 * sourceCount);
    pairs.forEach((pair, lane) => {
      const trains = simulator.simulate(pair);
      for (let net = 0; net < netCount; net++) isClean[net] = Number(switchesCleanly(trains, net));
      for (let source = 0; source < sourceCount; source++) {
        if (isClean[source]) words[launchAt(circuit, source, pair.v2[source] === 1)] |= 1 << lane;
      }
      for (let gate = firstGate; gate < netCount; gate++) {
        if (!isClean[gate]) continue;
        for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
          if (!isClean[fanin[pin]] || isHidden(circuit, trains, pin)) continue;
          if (isSwallowed(circuit, trains, pin, simulator.delays, timing.delayMode)) continue;
          if (passes(circuit, trains, pin)) words[pin] |= 1 << lane;
        }
      }
    });
    return words;
  };
}

/** The first of the pairs that detects a path, or -1. */
export function firstPairOf(circuit: Logic, subgraphs: readonly Subgraphs[], path: IddtPath): number {
  const launch = launchAt(circuit, path.source, path.rising);
  for (const [at, words] of subgraphs.entries()) {
    const lanes = path.pins.reduce((left, pin) => left & words[pin], words[launch]);
    if (lanes !== 0) return PAIRS_PER_WORD * at + lowestLane(lanes);
  }
  return -1;
}

/** The net changes, and is known throughout. */
function switchesCleanly({ initial, start, value }: Trains, net: number): boolean {
  for (let event = start[net]; event < start[net + 1]; event++) if (value[event] === X) return false;
  return start[net] < start[net + 1] && initial[net] !== X;
}

/** Another input of the gate ends on the controlling value, or may. The gate then ignores a change that comes late. */
function isHidden(circuit: Logic, { initial, start, value }: Trains, pin: number): boolean {
  const { fanin, faninStart, pinGate, kind } = circuit;
  const gate = pinGate[pin];
  const controlling = controllingValue(kind[gate]);
  for (let side = faninStart[gate]; controlling >= 0 && side < faninStart[gate + 1]; side++) {
    const net = fanin[side];
    const final = start[net] < start[net + 1] ? value[start[net + 1] - 1] : initial[net];
    if (side !== pin && final !== 1 - controlling) return true;
  }
  return false;
}

/** The input only glitches, and too briefly for the gate to follow if nothing else changed at the time. */
function isSwallowed(
  circuit: Logic,
  { start, time }: Trains,
  pin: number,
  { pins }: Delays,
  mode?: DelayMode,
): boolean {
  const net = circuit.fanin[pin];
  if ((start[net + 1] - start[net]) % 2 === 1) return false;

  const [rise, fall] = [pins.rise[pin], pins.fall[pin]];
  const shortest = mode === "inertial" ? Math.max(rise, fall) : Math.abs(rise - fall);
  for (let event = start[net]; event < start[net + 1]; event += 2)
    if (time[event] + shortest <= time[event + 1] * SIMULTANEOUS) return false;
  return true;
}

/**
 * The patent's steps 2202 to 2204. A gate that switches once passes every switching input. One that switches
 * several times passes an input that causes a change of the same kind as its last: delaying any other change
 * could merely swallow a pulse. The path carries that kind of change on every net, so on the input as well.
 */
function followsInKind(circuit: Logic, trains: Trains, pin: number): boolean {
  const { start, value } = trains;
  const [net, gate] = [circuit.fanin[pin], circuit.pinGate[pin]];
  if (start[gate + 1] - start[gate] === 1) return true;
  // Clean trains alternate, so every second event from the end is of the last one's kind.
  let input = start[net + 1] - 1;
  for (let output = start[gate + 1] - 1; output >= start[gate]; output -= 2) {
    const cause = trains.cause[output];
    while (input >= start[net] && isBefore(trains, cause, input)) input -= 2;
    if (input < start[net]) return false;
    const pullsAlike = controllingValue(circuit.kind[gate]) < 0 || value[input] === value[cause];
    if (pullsAlike && !isBefore(trains, input, cause)) return true;
  }
  return false;
}

/** The input's last change causes the gate's last change, which would come later if that input did. */
function decidesLastChange({ fanin, pinGate }: Logic, trains: Trains, pin: number): boolean {
  const input = trains.start[fanin[pin] + 1] - 1;
  const cause = trains.cause[trains.start[pinGate[pin] + 1] - 1];
  return !isBefore(trains, input, cause) && !isBefore(trains, cause, input);
}

function isBefore({ time }: Trains, a: number, b: number): boolean {
  return time[a] * SIMULTANEOUS < time[b];
}
