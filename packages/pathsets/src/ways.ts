import type { Delays, Logic, RiseFall } from "@atspeed/circuit";
import { FINISHED, type Way } from "./best-first.js";
import { longestWith, stepBack, stepForward } from "./timing.js";

/** The last choice of a walk back; the others are pins. */
export const RISING = 0;

export function towardsSources(circuit: Logic, delays: Delays, arrival: RiseFall): Way {
  const { sourceCount, faninStart, fanin } = circuit;
  return {
    first: (net) => (net < sourceCount ? RISING : faninStart[net]),
    end: (net) => (net < sourceCount ? 2 : faninStart[net + 1]),
    bound: (net, span) => longestWith(arrival, net, span),
    advance(net, choice, span) {
      if (net >= sourceCount) {
        stepBack(circuit, delays, choice, span);
        return fanin[choice];
      }
      span.rise += choice === RISING ? delays.sources.rise[net] : -Infinity;
      span.fall += choice === RISING ? -Infinity : delays.sources.fall[net];
      return FINISHED;
    },
  };
}

export interface ForwardWay extends Way {
  /** Per choice, its pin, or the bitwise complement of its endpoint. */
  readonly sinks: Int32Array;
}

export function towardsEndpoints(
  circuit: Logic,
  delays: Delays,
  remaining: RiseFall,
  observed: readonly number[],
): ForwardWay {
  const { netCount, fanin, fanoutStart, pinGate, endpoints } = circuit;
  const starts = new Int32Array(netCount + 1);
  for (const endpoint of observed) starts[endpoints[endpoint] + 1]++;
  for (let net = 0; net < netCount; net++)
    starts[net + 1] += starts[net] + fanoutStart[net + 1] - fanoutStart[net];
  const sinks = new Int32Array(starts[netCount]);
  const filled = starts.slice();
  for (const endpoint of observed) sinks[filled[endpoints[endpoint]]++] = ~endpoint;
  fanin.forEach((net, pin) => (sinks[filled[net]++] = pin));
  return {
    sinks,
    first: (net) => starts[net],
    end: (net) => starts[net + 1],
    bound: (net, span) => longestWith(remaining, net, span),
    advance(_, choice, span) {
      const sink = sinks[choice];
      if (sink >= 0) {
        stepForward(circuit, delays, sink, span);
        return pinGate[sink];
      }
      span.rise += delays.endpoints.rise[~sink];
      span.fall += delays.endpoints.fall[~sink];
      return FINISHED;
    },
  };
}
