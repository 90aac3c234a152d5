import type { Pair } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { type Hits, LANES, LineLanes, PathLanes, Simulator, WORDS } from "@atspeed/logic-sim";
import type { TimedSetting } from "./longest-task.js";

/**
 * Per transition fault, the longest path through its line that is sensitised by a pair which also detects it.
 * 0 if there is none: a fault can be detected along several paths at once, with none sensitised by itself.
 */
export function testedLengths(
  { circuit, rules, delays }: TimedSetting,
  pairs: readonly Pair[],
  faults: Int32Array,
): Float64Array {
  const { netCount, sourceCount, fanin, pinGate, endpoints } = circuit;
  const simulator = new Simulator(circuit);
  const paths = new PathLanes(circuit, LANES);
  const lines = new LineLanes(circuit, rules.observed);
  const { rows, rowOf, stride } = paths;
  const sites = Array.from(faults, (fault) => lineFaultOf(circuit, fault));
  const [arrival, remaining] = [new Float64Array(netCount), new Float64Array(netCount)];
  const pinDelay = new Float64Array(fanin.length);
  const endDelay = new Float64Array(endpoints.length);
  const longest = new Float64Array(faults.length);

  const measure = (lane: number, values: Int32Array, hits: Hits): void => {
    const has = (words: Int32Array, first: number): boolean =>
      ((words[first + (lane >> 5)] >>> (lane % 32)) & 1) === 1;
    const rises = (net: number): boolean => has(values, (2 * net + 1) * WORDS);
    arrival.fill(-Infinity);
    remaining.fill(-Infinity);
    for (let source = 0; source < sourceCount; source++) {
      if (has(rows, 2 * source * stride)) arrival[source] = delays.sources.fall[source];
      if (has(rows, (2 * source + 1) * stride)) arrival[source] = delays.sources.rise[source];
    }
    for (let pin = 0; pin < fanin.length; pin++) {
      const gate = pinGate[pin];
      const passes = rowOf[pin] < 0 || has(rows, rowOf[pin] * stride);
      pinDelay[pin] = !passes ? -Infinity : rises(gate) ? delays.pins.rise[pin] : delays.pins.fall[pin];
      arrival[gate] = Math.max(arrival[gate], arrival[fanin[pin]] + pinDelay[pin]);
    }
    endpoints.forEach((net, at) => {
      endDelay[at] = !rules.observed[at]
        ? -Infinity
        : rises(net)
          ? delays.endpoints.rise[at]
          : delays.endpoints.fall[at];
      remaining[net] = Math.max(remaining[net], endDelay[at]);
    });
    for (let pin = fanin.length - 1; pin >= 0; pin--) {
      remaining[fanin[pin]] = Math.max(remaining[fanin[pin]], pinDelay[pin] + remaining[pinGate[pin]]);
    }
    for (let hit = 0; hit < hits.count; hit++) {
      if (((hits.lanes(hit, lane >> 5) >>> (lane % 32)) & 1) === 0) continue;
      const at = hits.fault(hit);
      const { net, pin, endpoint } = sites[at];
      const onward =
        pin !== undefined
          ? pinDelay[pin] + remaining[pinGate[pin]]
          : endpoint !== undefined
            ? endDelay[endpoint]
            : remaining[net];
      longest[at] = Math.max(longest[at], arrival[net] + onward);
    }
  };

  for (let first = 0; first < pairs.length; first += LANES) {
    simulator.load(pairs, first);
    paths.load(pairs, first, "non-robust");
    const [values, hits] = [simulator.values("v2"), lines.detect(pairs, first, faults, "transition")];
    for (let lane = 0; lane < Math.min(LANES, pairs.length - first); lane++) measure(lane, values, hits);
  }
  return longest;
}
