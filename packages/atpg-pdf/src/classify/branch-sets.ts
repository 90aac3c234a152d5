import type { Logic } from "@atspeed/circuit";
import type { Zdd } from "@atspeed/dd";
import { PathVariables } from "@atspeed/pathsets";
import { EITHER, endingAcross } from "../conditions.js";
import { endingAt, netAt, type Place, stepBack } from "./cone-graph.js";
import type { Branch } from "./task.js";

/** One family from those of several endpoints, which lack their endpoint variable. */
export function withEndpoints(
  circuit: Logic,
  zdd: Zdd,
  byEndpoint: readonly (readonly [number, number])[],
): number {
  const variables = new PathVariables(circuit);
  return byEndpoint
    .toSorted(([a], [b]) => a - b)
    .reduce((family, [endpoint, faults]) => zdd.node(variables.endpoint(endpoint), family, faults), 0);
}

/** Per root, every fault that the branches stand for. */
export function faultsOfBranches(circuit: Logic, zdd: Zdd, branches: readonly Branch[]): Map<number, number> {
  const byRoot = new Map<number, number>();
  if (branches.length === 0) return byRoot;
  const variables = new PathVariables(circuit);
  const faultsTo = allFaultsTo(circuit, zdd, variables);
  for (const { root, route } of branches) {
    const front = route.reduce((place, step) => stepBack(circuit, place, step), 3 * root + EITHER);
    const faults = route.reduceRight(
      (below, step) => (step < 0 ? below : zdd.node(variables.pin(step), 0, below)),
      faultsTo[front],
    );
    byRoot.set(root, zdd.union(byRoot.get(root) ?? 0, faults));
  }
  return byRoot;
}

/** Per place, the launches and paths that lead to it. */
function allFaultsTo(circuit: Logic, zdd: Zdd, variables: PathVariables): Int32Array {
  const { sourceCount, netCount, faninStart, fanin } = circuit;
  const faults = new Int32Array(3 * netCount);
  for (let place: Place = 0; place < faults.length; place++) {
    const [net, ending] = [netAt(place), endingAt(place)];
    if (net < sourceCount) {
      faults[place] =
        ending === EITHER
          ? zdd.union(faults[place - 2], faults[place - 1])
          : zdd.single([variables.source(net, ending === 1)]);
    }
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      const below = faults[3 * fanin[pin] + endingAcross(circuit, net, ending)];
      faults[place] = variables.pin(pin) < 0 ? below : zdd.node(variables.pin(pin), faults[place], below);
    }
  }
  return faults;
}
