// The circuit, as `Logic` of @atspeed/circuit has it. src/search/searcher.ts copies the arrays in.
import { Bytes, Ints } from "./memory";

// As NetKind.
export const ZERO: i32 = 2;
export const ONE: i32 = 3;
const OR: i32 = 7;
const XOR: i32 = 9;
const BUF: i32 = 11;

export let netCount: i32 = 0;
export let sourceCount: i32 = 0;
export let firstGate: i32 = 0;
export let pinCount: i32 = 0;
export let kinds = changetype<Bytes>(0);
export let faninStart = changetype<Ints>(0);
export let fanin = changetype<Ints>(0);
export let pinGate = changetype<Ints>(0);
export let fanoutStart = changetype<Ints>(0);
export let fanout = changetype<Ints>(0);
export let endpoints = changetype<Ints>(0);
export let isEndpointObserved = changetype<Bytes>(0);
export let isObserved = changetype<Bytes>(0);

export function setGates(nets: i32, sources: i32, gates: i32, kind: Bytes, starts: Ints, inputs: Ints): void {
  netCount = nets;
  sourceCount = sources;
  firstGate = gates;
  pinCount = starts[nets];
  kinds = kind;
  faninStart = starts;
  fanin = inputs;
}

export function setReaders(gates: Ints, starts: Ints, pins: Ints): void {
  pinGate = gates;
  fanoutStart = starts;
  fanout = pins;
}

export function setEndpoints(nets: Ints, perEndpoint: Bytes, perNet: Bytes): void {
  endpoints = nets;
  isEndpointObserved = perEndpoint;
  isObserved = perNet;
}

export function isParity(gate: i32): bool {
  const kind = <i32>kinds[gate];
  return kind >= XOR && kind < BUF;
}

/** The input value that lets the other inputs through. Buffers count as one-input ANDs. */
export function openValue(gate: i32): i32 {
  const kind = <i32>kinds[gate];
  return kind >= OR && kind < XOR ? 0 : 1;
}

/** Inverting kinds are the even ones. */
export function inversion(gate: i32): i32 {
  return ~(<i32>kinds[gate]) & 1;
}

/** The only pin that reads a net inside a fanout-free region, or -1 for the stem of the region. */
export function onlyReader(net: i32): i32 {
  const first = fanoutStart[net];
  return fanoutStart[net + 1] - first == 1 && !isObserved[net] ? fanout[first] : -1;
}

// A fault is twice its site plus its value. Sites are the nets, then the pins, then the endpoints.

export function netOf(fault: i32): i32 {
  const pin = (fault >> 1) - netCount;
  if (pin < 0) return fault >> 1;
  return pin < pinCount ? fanin[pin] : endpoints[pin - pinCount];
}

/** The endpoint that the fault sits on, or a negative number. */
export function endpointOf(fault: i32): i32 {
  return (fault >> 1) - netCount - pinCount;
}

/** The pin that the effect of a fault passes first on its way to its stem, or -1 if it has no such way. */
export function firstPinOf(fault: i32): i32 {
  const pin = (fault >> 1) - netCount;
  if (pin < 0) return onlyReader(fault >> 1);
  return pin < pinCount ? pin : -1;
}
