import type { Delays, Logic, PathException, RiseFall } from "@atspeed/circuit";
import { PathSet } from "./path-set.js";

/** The faults of a set that cross a site of every stage of some exception. The order of the stages is not checked. */
export function exceptedAmong(faults: PathSet, exceptions: readonly PathException[]): PathSet {
  const { circuit } = faults;
  const [firstPin, firstEndpoint] = [circuit.netCount, circuit.netCount + circuit.fanin.length];

  const crossing = (set: PathSet, sites: Int32Array): PathSet => {
    const between = (from: number, to: number): Int32Array =>
      sites.filter((site) => site >= from && site < to).map((site) => site - from);
    const through = { nets: between(0, firstPin), pins: between(firstPin, firstEndpoint) };
    return set.filter({ through }).union(set.filter({ endpoints: between(firstEndpoint, Infinity) }));
  };
  return PathSet.of(circuit).union(exceptions.map(({ stages }) => stages.reduce(crossing, faults)));
}

/** The delays, with minus infinity at each site that is enough by itself to except a path. */
export function withoutExcepted(
  circuit: Logic,
  delays: Delays,
  exceptions: readonly PathException[],
): Delays {
  const { netCount, fanin, pinGate } = circuit;
  const closed = new Set(exceptions.flatMap(({ stages }) => (stages.length === 1 ? [...stages[0]] : [])));
  if (closed.size === 0) return delays;

  const cut = ({ rise, fall }: RiseFall, isClosed: (at: number) => boolean): RiseFall => {
    const unlessClosed = (delay: number, at: number): number => (isClosed(at) ? -Infinity : delay);
    return { rise: rise.map(unlessClosed), fall: fall.map(unlessClosed) };
  };
  return {
    sources: cut(delays.sources, (source) => closed.has(source)),
    pins: cut(delays.pins, (pin) => closed.has(netCount + pin) || closed.has(pinGate[pin])),
    endpoints: cut(delays.endpoints, (endpoint) => closed.has(netCount + fanin.length + endpoint)),
  };
}
