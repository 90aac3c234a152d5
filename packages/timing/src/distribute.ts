// From times on the pins of cells to times on the pins of gates. A wire's delay goes on the one gate pin that is the
// cell's pin. An arc's delay goes on each pin where that signal enters the tree of gates of an output: from there on,
// the route to the output is unique, so the directions at both ends of the arc are known, XOR gates aside.
import { type CellMap, type Circuit, type Delays, inversion, isXor, type RiseFall } from "@atspeed/circuit";
import { inputsOf } from "@atspeed/design/logic";
import { type Annotation, EDGES, larger } from "./annotation.js";

interface Distributed {
  readonly delays: Delays;
  /** The instances with an arc that has no delay. */
  readonly untimed: string[];
}

export function distribute(circuit: Circuit, cells: CellMap, annotation: Annotation): Distributed {
  const { kind, fanin, faninStart, pinGate, fanout, fanoutStart } = circuit;
  const { flat, instances } = annotation.source;
  const table = (length: number): RiseFall => ({
    rise: new Float64Array(length),
    fall: new Float64Array(length),
  });
  const delays = {
    sources: table(circuit.sourceCount),
    pins: table(fanin.length),
    endpoints: table(circuit.endpoints.length),
  };
  const add = (to: RiseFall, at: number, time: (edge: number) => number): void => {
    to.rise[at] += time(0) || 0;
    to.fall[at] += time(1) || 0;
  };
  const untimed = new Set<number>();
  const instanceOf = (net: number): number => instances[cells.netInstance[net]];
  const pinOf = (net: number, port: number): number =>
    flat.cells[instanceOf(net)].pins.indexOf(cells.portNames[port]);
  const arrival = (net: number, port: number, edge: number): number => {
    const at = 2 * annotation.slotOf(instanceOf(net), pinOf(net, port)) + edge;
    return annotation.wires[at] + (annotation.setups[at] || 0);
  };
  /** To the output pin that this net is. */
  const arcDelay = (net: number, from: number, outputEdge: number, inputEdge?: number): number => {
    const [instance, to] = [instanceOf(net), pinOf(net, cells.netPort[net])];
    const exact = annotation.delay(instance, from, to, outputEdge, inputEdge);
    const delay = Number.isNaN(exact) ? annotation.delay(instance, from, to, outputEdge) : exact;
    if (Number.isNaN(delay) && flat.cells[instance].origin !== "primitive")
      untimed.add(cells.netInstance[net]);
    return delay;
  };
  const fromClock = (net: number, edge: number): number => {
    const clock = flat.cells[instanceOf(net)].states[0]?.clock;
    return (clock ? inputsOf(clock) : []).reduce(
      (worst, pin) => larger(worst, arcDelay(net, pin, edge)),
      NaN,
    );
  };
  /** The time for a direction that is `edge ^ parity`, or the worse one when an XOR leaves that open. */
  const worstOf = (edge: number, parity: number | undefined, time: (edge: number) => number): number =>
    parity === undefined ? EDGES.map(time).reduce(larger) : time(edge ^ parity);
  const isInnerWire = (net: number): boolean =>
    cells.netPort[net] < 0 && faninStart[net + 1] - faninStart[net] === 1;

  for (let pin = 0; pin < fanin.length; pin++) {
    const gate = pinGate[pin];
    if (cells.netInstance[gate] < 0) continue;
    const through = isXor(kind[gate]) ? undefined : inversion(kind[gate]);
    if (cells.pinPort[pin] >= 0) {
      add(delays.pins, pin, (edge) =>
        worstOf(edge, through, (before) => arrival(gate, cells.pinPort[pin], before)),
      );
    }
    if (flat.cells[instanceOf(gate)].states[0]?.kind === "flip-flop") {
      if (cells.netPort[gate] >= 0) add(delays.pins, pin, (edge) => fromClock(gate, edge));
      continue;
    }
    if (isInnerWire(gate)) continue;

    let [entry, before] = [pin, 0];
    for (; cells.pinPort[entry] < 0 && isInnerWire(fanin[entry]); entry = faninStart[fanin[entry]])
      before ^= inversion(kind[fanin[entry]]);
    if (cells.pinPort[entry] < 0) continue;
    let [output, after]: [number, number | undefined] = [gate, 0];
    const isInside = (net: number): boolean => cells.netInstance[net] === cells.netInstance[gate];
    while (cells.netPort[output] < 0 && isInside(output) && fanoutStart[output] < fanoutStart[output + 1]) {
      output = pinGate[fanout[fanoutStart[output]]];
      after = after === undefined || isXor(kind[output]) ? undefined : after ^ inversion(kind[output]);
    }
    // The enable of a clock gate or of a tri-state driver leaves its cell by no pin.
    if (cells.netPort[output] < 0 || !isInside(output)) continue;
    const from = pinOf(gate, cells.pinPort[entry]);
    add(delays.pins, pin, (edge) =>
      worstOf(edge, after, (last) =>
        arcDelay(output, from, last, through === undefined ? undefined : edge ^ through ^ before),
      ),
    );
  }

  for (let net = circuit.inputCount; net < circuit.sourceCount; net++) {
    const endpoint = circuit.outputCount + net - circuit.inputCount;
    const port = cells.endpointPort[endpoint];
    if (cells.netPort[net] >= 0) add(delays.sources, net, (edge) => fromClock(net, edge));
    if (port >= 0) add(delays.endpoints, endpoint, (edge) => arrival(net, port, edge));
  }
  circuit.outputNames.forEach((name, output) =>
    add(delays.endpoints, output, (edge) => annotation.outputWires.get(name)?.[edge] ?? 0),
  );
  return { delays, untimed: [...untimed].map((instance) => cells.instanceNames[instance]) };
}
