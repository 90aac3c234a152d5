import type { Logic } from "@atspeed/circuit";

/** Exact as long as the total is a safe integer, since no term of it is larger. */
function countInDoubles({ netCount, sourceCount, faninStart, fanin }: Logic, ends: Int32Array): number {
  const reaching = new Float64Array(netCount).fill(1, 0, sourceCount);
  let total = 0;
  for (let net = 0; net < netCount; net++) {
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) reaching[net] += reaching[fanin[pin]];
    if (ends[net] > 0) total += reaching[net] * ends[net];
  }
  return total;
}

/** The number of paths. Each has two faults. With `observed`, only those to endpoints marked 1. */
export function countPaths(circuit: Logic, observed?: Uint8Array): bigint {
  const { netCount, sourceCount, faninStart, fanin, fanoutStart, endpoints } = circuit;
  const ends = new Int32Array(netCount);
  endpoints.forEach((net, endpoint) => (ends[net] += observed?.[endpoint] ?? 1));

  const roughly = countInDoubles(circuit, ends);
  if (Number.isSafeInteger(roughly)) return BigInt(roughly);

  // A count is dropped after its last reader: in a deep circuit each can be thousands of digits long.
  const reads = new Int32Array(netCount);
  const reaching = new Array<bigint>(netCount).fill(0n);
  let total = 0n;
  for (let net = 0; net < netCount; net++) {
    let paths = net < sourceCount ? 1n : 0n;
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      const input = fanin[pin];
      paths += reaching[input];
      if (++reads[input] === fanoutStart[input + 1] - fanoutStart[input]) reaching[input] = 0n;
    }
    reaching[net] = paths;
    if (ends[net] > 0) total += paths * BigInt(ends[net]);
  }
  return total;
}
