import type { Logic, PathFault } from "@atspeed/circuit";
import { Zdd } from "@atspeed/dd";
import { PathVariables } from "./variables.js";

/** Every fault of the circuit: at most a node per pin and endpoint, and two per source. */
export function buildAll(zdd: Zdd, circuit: Logic, observed?: Uint8Array): number {
  const { netCount, sourceCount, firstGate, faninStart, fanin, endpoints } = circuit;
  const variables = new PathVariables(circuit);
  const reaching = new Int32Array(netCount);
  for (let source = 0; source < sourceCount; source++) {
    const falling = zdd.node(variables.source(source, false), Zdd.EMPTY, Zdd.UNIT);
    reaching[source] = zdd.node(variables.source(source, true), falling, Zdd.UNIT);
  }
  for (let gate = firstGate; gate < netCount; gate++) {
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const variable = variables.pin(pin);
      const before = reaching[fanin[pin]];
      reaching[gate] = variable < 0 ? before : zdd.node(variable, reaching[gate], before);
    }
  }
  return endpoints.reduce(
    (root, net, endpoint) =>
      observed?.[endpoint] === 0 ? root : zdd.node(variables.endpoint(endpoint), root, reaching[net]),
    Zdd.EMPTY,
  );
}

/** Sorts the faults and builds their trie bottom-up, which leaves no dead nodes, unlike a union per fault. */
export function buildList(zdd: Zdd, circuit: Logic, faults: Iterable<PathFault>): number {
  const variables = new PathVariables(circuit);
  const rows = Array.from(faults, (fault) => variables.encode(fault).reverse());
  rows.sort((a, b) => {
    const at = sharedLength(a, b);
    return at === a.length ? 0 : a[at] - b[at];
  });
  // Per position of the open row, the finished siblings that sort before it.
  const siblings = [Zdd.EMPTY];
  let open: number[] = [];
  for (const row of [...rows, []]) {
    const shared = sharedLength(open, row);
    if (shared < open.length) {
      let below = Zdd.UNIT;
      for (let at = open.length - 1; at >= shared; at--) {
        below = zdd.node(open[at], siblings[at] ?? Zdd.EMPTY, below);
        siblings[at] = at === shared ? below : Zdd.EMPTY;
      }
    }
    open = row;
  }
  return siblings[0];
}

function sharedLength(a: readonly number[], b: readonly number[]): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}
