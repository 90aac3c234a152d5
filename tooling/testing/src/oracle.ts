// The fault definitions of docs/concepts.md, written as plainly as possible and sharing no code with
// the engines. Everything here lists paths or pairs, so it suits only small circuits.
import {
  type Circuit,
  NetKind,
  type Pair,
  type PathFault,
  type Sensitization,
  type TestMode,
  X,
} from "@atspeed/circuit";
import { decidingValue, pinsOf, settle } from "./settle.js";
import { isObserved } from "./tester.js";

export function allPathFaults(circuit: Circuit): PathFault[] {
  const routesTo = (net: number): { source: number; pins: number[] }[] =>
    net < circuit.sourceCount
      ? [{ source: net, pins: [] }]
      : pinsOf(circuit, net).flatMap((pin) =>
          routesTo(circuit.fanin[pin]).map(({ source, pins }) => ({ source, pins: [...pins, pin] })),
        );
  return [...circuit.endpoints].flatMap((net, endpoint) =>
    routesTo(net).flatMap((route) => [true, false].map((rising) => ({ ...route, endpoint, rising }))),
  );
}

/** Per net, its value under v2, and whether it keeps that value throughout. */
export function twoFrames(circuit: Circuit, pair: Pair): { final: Uint8Array; steady: boolean[] } {
  const { kind, fanin } = circuit;
  const final = settle(circuit, pair.v2);
  const steady: boolean[] = [];
  for (let net = 0; net < circuit.netCount; net++) {
    const inputs = pinsOf(circuit, net).map((pin) => fanin[pin]);
    if (net < circuit.sourceCount) steady[net] = pair.v1[net] === pair.v2[net] && pair.v1[net] !== X;
    else if (net < circuit.firstGate) steady[net] = kind[net] !== NetKind.Unknown;
    else {
      const holds = (input: number): boolean => steady[input] && final[input] === decidingValue(kind[net]);
      steady[net] = inputs.every((input) => steady[input]) || inputs.some(holds);
    }
  }
  return { final, steady };
}

/** Returns a function that says whether this pair tests a path delay fault. */
export function pathJudge(circuit: Circuit, pair: Pair): (fault: PathFault, how: Sensitization) => boolean {
  const { kind, fanin, pinGate } = circuit;
  const { final, steady } = twoFrames(circuit, pair);
  const passes = (pin: number, how: Sensitization): boolean => {
    const deciding = decidingValue(kind[pinGate[pin]]);
    const sides = pinsOf(circuit, pinGate[pin]).flatMap((side) => (side === pin ? [] : [fanin[side]]));
    const calm = how === "non-robust" || sides.every((side) => steady[side]);
    if (deciding === undefined) return calm && sides.every((side) => final[side] !== X);
    const open = 1 - deciding;
    return sides.every((side) => final[side] === open) && (calm || final[fanin[pin]] === open);
  };
  return ({ source, pins, rising }, how) =>
    pair.v1[source] === (rising ? 0 : 1) &&
    pair.v2[source] === (rising ? 1 : 0) &&
    pins.every((pin) => passes(pin, how));
}

/** The faults, at endpoints that the mode observes, that at least one of the pairs tests. */
export function testedPathFaults(
  circuit: Circuit,
  pairs: readonly Pair[],
  how: Sensitization,
  mode: TestMode = {},
): PathFault[] {
  const judges = pairs.map((pair) => pathJudge(circuit, pair));
  return allPathFaults(circuit).filter(
    (fault) => isObserved(circuit, fault.endpoint, mode) && judges.some((tests) => tests(fault, how)),
  );
}

/** A string by which faults can be compared and sorted. */
export function faultKey({ source, pins, endpoint, rising }: PathFault): string {
  return `${rising ? "rise" : "fall"} ${source} [${pins.join(" ")}] ${endpoint}`;
}
