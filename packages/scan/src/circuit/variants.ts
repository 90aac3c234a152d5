// Circuits that differ a little from another: one that a group of clocks really tests, and one with nothing in the way.
import { type Circuit, CircuitBuilder, NetKind, nextStateNet } from "@atspeed/circuit";

/**
 * The same nets, pins and endpoints under the same ids, so that faults and tests carry over. Whatever read a net of
 * `hidden` reads `unknown` instead, and each endpoint reads what `endpointNet` gives for it.
 */
export function rewired(
  circuit: Circuit,
  unknown: number,
  hidden: ReadonlySet<number>,
  endpointNet: (endpoint: number, net: number) => number,
): Circuit {
  const visible = (net: number): number => (hidden.has(net) ? unknown : net);
  const fanin = hidden.size > 0 ? circuit.fanin.map(visible) : circuit.fanin;
  const endpoints = circuit.endpoints.map((net, endpoint) => visible(endpointNet(endpoint, net)));

  const endpointsOn = new Int32Array(circuit.netCount);
  for (const net of endpoints) endpointsOn[net]++;
  if (fanin === circuit.fanin) return { ...circuit, endpoints, endpointsOn };

  const [fanoutStart, fanout] = [new Int32Array(circuit.netCount + 1), new Int32Array(fanin.length)];
  for (const net of fanin) fanoutStart[net]++;
  for (let net = 1; net < fanoutStart.length; net++) fanoutStart[net] += fanoutStart[net - 1];
  for (let pin = fanin.length - 1; pin >= 0; pin--) fanout[--fanoutStart[fanin[pin]]] = pin;
  return { ...circuit, fanin, fanoutStart, fanout, endpoints, endpointsOn };
}

/** A place for faults: a net's stem, or else the branch to a pin or an endpoint. */
export interface FaultPlace {
  readonly net: number;
  readonly pin?: number;
  readonly endpoint?: number;
}

/** A circuit in which nothing is unknown or unobserved. A fault that has no test even there is not merely blocked. */
export interface Unblocked {
  readonly circuit: Circuit;
  /** Where a place of the original circuit lies in this one. */
  readonly placeOf: (place: FaultPlace) => FaultPlace;
}

/**
 * Each unknown net becomes a flip-flop off the chains that captures an input of its own, so that it is free under both
 * vectors in every launch mode. Each of `unseen` is captured by a flip-flop, which no mode masks.
 */
export function unblocked(original: Circuit, unseen: readonly number[]): Unblocked | undefined {
  const { netCount, inputCount, sourceCount, kind, fanin, faninStart, pinGate, endpoints } = original;
  if (unseen.length === 0 && !kind.includes(NetKind.Unknown)) return undefined;

  const builder = new CircuitBuilder({ name: original.name });
  // Inputs keep their names, by which constraints refer to them. No name from a netlist holds a line break.
  const nameOf = (net: number): string => (net < inputCount ? original.netNames[net] : `\n${net}`);
  for (let net = 0; net < netCount; net++) builder.net(nameOf(net));

  for (let net = 0; net < netCount; net++) {
    if (net < inputCount) builder.input(net);
    else if (net < sourceCount) builder.flipFlop(net, nextStateNet(original, net));
    else if (kind[net] >= NetKind.And)
      builder.gate(kind[net] as NetKind, net, [...fanin.subarray(faninStart[net], faninStart[net + 1])]);
    else if (kind[net] !== NetKind.Unknown) builder.constant(net, kind[net] === NetKind.One ? 1 : 0);
    else {
      const next = builder.net(`\nnext ${net}`);
      builder.input(next).flipFlop(net, next);
    }
  }
  unseen.forEach((net, at) => builder.flipFlop(builder.net(`\nobserver ${at}`), net));
  original.outputNames.forEach((name, output) => builder.output(name, { net: endpoints[output] }));

  const inOrder = Array.from({ length: sourceCount - inputCount }, (_, at) => ({
    flipFlop: inputCount + at,
    inverted: false,
  }));
  for (const { cells } of original.scanChains.length > 0 ? original.scanChains : [{ cells: inOrder }])
    builder.scanChain(cells.map(({ flipFlop, inverted }) => ({ net: flipFlop, inverted })));

  const circuit = builder.build();
  const ids = new Int32Array(netCount).map((_, net) => net);
  circuit.netNames.forEach((name, id) => {
    if (/^\n\d/.test(name)) ids[Number(name)] = id;
  });

  const placeOf = ({ net, pin, endpoint }: FaultPlace): FaultPlace => ({
    net: ids[net],
    pin:
      pin === undefined ? undefined : circuit.faninStart[ids[pinGate[pin]]] + pin - faninStart[pinGate[pin]],
    // The original flip-flops come first here too.
    endpoint,
  });
  return { circuit, placeOf };
}
