import { type Circuit, controllingValue, evaluate, isXor, type Pair, sinkCount } from "@atspeed/circuit";

/** The faults detected under the switching rule, a pair and a pin at a time. It shares no code with iddt-sim. */
export function countDetected(circuit: Circuit, pairs: readonly Pair[]): { gate: number; open: number } {
  const { fanin, faninStart, pinGate, kind, netCount } = circuit;
  const [slow, open] = [new Set<number>(), new Set<number>()];
  for (const { v1, v2 } of pairs) {
    const [before, after] = [evaluate(circuit, v1), evaluate(circuit, v2)];
    const switches = (net: number): boolean => before[net] + after[net] === 1;
    /** Whether the gate switches, and its output would be another if these pins kept their old value. */
    const shows = (gate: number, isLate: (pin: number) => boolean): boolean => {
      const pins = Array.from(
        { length: faninStart[gate + 1] - faninStart[gate] },
        (_, at) => faninStart[gate] + at,
      );
      if (!switches(gate)) return false;
      if (isXor(kind[gate])) return pins.filter(isLate).length % 2 === 1;
      return pins.every((pin) => isLate(pin) || after[fanin[pin]] !== controllingValue(kind[gate]));
    };
    const recordStem = (net: number): void => {
      if (net >= circuit.firstGate) slow.add(2 * net + before[net]);
      open.add(net);
    };

    fanin.forEach((net, pin) => {
      if (!switches(net)) return;
      if (shows(pinGate[pin], (other) => fanin[other] === net)) recordStem(net);
      if (sinkCount(circuit, net) > 1 && shows(pinGate[pin], (other) => other === pin))
        open.add(netCount + pin);
    });
    circuit.endpoints.forEach((net, endpoint) => {
      if (!switches(net)) return;
      recordStem(net);
      if (sinkCount(circuit, net) > 1) open.add(netCount + fanin.length + endpoint);
    });
  }
  return { gate: slow.size, open: open.size };
}
