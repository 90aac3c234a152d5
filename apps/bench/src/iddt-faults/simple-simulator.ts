import { type Circuit, evaluate, type Pair, sinkCount } from "@atspeed/circuit";

/** The faults detected under the switching rule, a pair and a pin at a time. It shares no code with iddt-sim. */
export function countDetected(circuit: Circuit, pairs: readonly Pair[]): { gate: number; open: number } {
  const [slow, open] = [new Set<number>(), new Set<number>()];
  for (const { v1, v2 } of pairs) {
    const [before, after] = [evaluate(circuit, v1), evaluate(circuit, v2)];
    const switches = (net: number): boolean => before[net] + after[net] === 1;
    const record = (net: number, sink: number): void => {
      if (!switches(net)) return;
      if (net >= circuit.firstGate) slow.add(2 * net + before[net]);
      open.add(net);
      if (sinkCount(circuit, net) > 1) open.add(circuit.netCount + sink);
    };
    circuit.fanin.forEach((net, pin) => switches(circuit.pinGate[pin]) && record(net, pin));
    circuit.endpoints.forEach((net, endpoint) => record(net, circuit.fanin.length + endpoint));
  }
  return { gate: slow.size, open: open.size };
}
