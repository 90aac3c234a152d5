import type { Logic } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { inSlices } from "@atspeed/tasks";

/**
 * Per fault, a number up to `netCount`. Faults of one fanout-free region have the same, and those of one cone
 * have close ones.
 */
export function coneRanks(circuit: Logic, faults: Int32Array): Int32Array {
  const { netCount, faninStart, fanin, fanoutStart, fanout, pinGate } = circuit;
  const rank = new Int32Array(netCount);
  let next = 1;
  for (const endpoint of circuit.endpoints.toReversed()) {
    const stack = [endpoint];
    for (let net = stack.pop(); net !== undefined; net = stack.pop()) {
      if (rank[net] > 0) continue;
      rank[net] = next++;
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) stack.push(fanin[pin]);
    }
  }

  for (let net = netCount - 1; net >= 0; net--) {
    if (fanoutStart[net + 1] - fanoutStart[net] === 1) rank[net] = rank[pinGate[fanout[fanoutStart[net]]]];
  }
  return faults.map((fault) => {
    const { net, pin } = lineFaultOf(circuit, fault);
    return rank[pin === undefined ? net : pinGate[pin]];
  });
}

/** Cuts indices of faults into batches of neighbours. */
export function batchesInConeOrder(
  circuit: Logic,
  faults: Int32Array,
  indices: Int32Array,
  size: number,
): Int32Array[] {
  const ranks = coneRanks(circuit, faults);
  indices.sort((a, b) => ranks[a] - ranks[b] || a - b);
  return inSlices(indices, size);
}
