// Which paths a pair tests by its supply current, after Ishida and Yamaguchi's patent application US 2006/0031732.
// The pair is simulated with delays, hazards included. A path counts if every net on it switches, and each gate
// follows the path's input.
import { controllingValue, type Logic, type Pair, X } from "@atspeed/circuit";
import type { Job } from "@atspeed/tasks";
import { SIMULTANEOUS, type TimingOptions, TimingSimulator } from "../waveform/timing-simulator.js";
import type { Trains } from "../waveform/trains.js";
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

interface SubgraphSetting {
  readonly circuit: Logic;
  readonly rule: DetectionRule;
  readonly timing: TimingOptions;
}

export const subgraphJob: Job<SubgraphSetting, Pair[], Subgraphs> = {
  name: "iddt-sim/path-subgraphs",
  prepare({ circuit, rule, timing }) {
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
            if (isClean[fanin[pin]] && passes(circuit, trains, pin)) words[pin] |= 1 << lane;
          }
        }
      });
      return words;
    };
  },
};

/** The net changes, and is known throughout. */
function switchesCleanly({ initial, start, value }: Trains, net: number): boolean {
  for (let event = start[net]; event < start[net + 1]; event++) if (value[event] === X) return false;
  return start[net] < start[net + 1] && initial[net] !== X;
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
function decidesLastChange(circuit: Logic, trains: Trains, pin: number): boolean {
  const { fanin, faninStart, pinGate, kind } = circuit;
  const { start, value } = trains;
  const gate = pinGate[pin];
  const [input, cause] = [start[fanin[pin] + 1] - 1, trains.cause[start[gate + 1] - 1]];
  if (isBefore(trains, input, cause) || isBefore(trains, cause, input)) return false;
  const controlling = controllingValue(kind[gate]);
  if (controlling < 0) return true;
  if (value[input] !== value[cause]) return false;
  if (value[input] !== controlling) return true;
  // Another input that takes the controlling value, or may, at the same time hides this one.
  for (let side = faninStart[gate]; side < faninStart[gate + 1]; side++) {
    if (side === pin) continue;
    for (let event = start[fanin[side]]; event < start[fanin[side] + 1]; event++) {
      const isTied = !isBefore(trains, event, cause) && !isBefore(trains, cause, event);
      if (isTied && value[event] !== 1 - controlling) return false;
    }
  }
  return true;
}

function isBefore({ time }: Trains, a: number, b: number): boolean {
  return time[a] * SIMULTANEOUS < time[b];
}
