// The paths to one endpoint as a graph, read backwards. A state is a net with the value on which the path ends there,
// and an edge is a gate's pin with the conditions on its side inputs. The graph has the size of the cone, and each
// fault is one route through it.
import { FREE, type Logic, pinCount } from "@atspeed/circuit";
import { FALSE, type RouteGraph } from "@atspeed/sat";
import { EITHER, type Ending, endingAcross, type PathConditions } from "../conditions.js";

/** A step back along a path is a pin, or `~ending` where the direction is chosen. */
export type Step = number;

/** A net, and the ending of the path on it, as `3 * net + ending`. */
export type Place = number;

export const netAt = (place: Place): number => Math.floor(place / 3);
export const endingAt = (place: Place): Ending => place % 3;

/** The place before any buffers and inverters that drive this net: those offer no choice and set no condition. */
export function placeOf(circuit: Logic, net: number, ending: Ending): Place {
  while (pinCount(circuit, net) === 1) {
    ending = endingAcross(circuit, net, ending);
    net = circuit.fanin[circuit.faninStart[net]];
  }
  return 3 * net + ending;
}

export function stepBack(circuit: Logic, place: Place, step: Step): Place {
  if (step < 0) return 3 * netAt(place) + ~step;
  return placeOf(circuit, circuit.fanin[step], endingAcross(circuit, netAt(place), endingAt(place)));
}

/** The direction is chosen as early as it maps one to one on the launch direction, so each fault has one route. */
function stepsFrom(circuit: Logic, xorFree: Uint8Array, place: Place): Step[] {
  const net = netAt(place);
  if (endingAt(place) === EITHER && xorFree[net]) return [~0, ~1];
  const steps = [];
  for (let pin = circuit.faninStart[net]; pin < circuit.faninStart[net + 1]; pin++) steps.push(pin);
  return steps;
}

/**
 * The faults that end on one net, as the routes through a graph: from state 0 back to a state on a source.
 * Each edge carries the literals that its step requires. Edges that can never be taken are left out.
 */
export interface ConeGraph extends RouteGraph {
  /** Per state. */
  readonly places: readonly Place[];
  /** Per edge. */
  readonly steps: readonly Step[];
}

export function buildConeGraph(conditions: PathConditions, xorFree: Uint8Array, root: number): ConeGraph {
  const { circuit, rules } = conditions.frames;
  // Non-robust conditions speak of v2 alone. If v1 has no say in it either, any launch can be arranged.
  const needsFirstVector = conditions.robust || rules.origin.some((origin) => origin !== FREE);
  const isLaunch = (place: Place): boolean =>
    netAt(place) < circuit.sourceCount && endingAt(place) !== EITHER;
  const places = [3 * root + EITHER];
  const states = new Map([[places[0], 0]]);
  const [firstEdge, firstLiteral] = [[0], [0]];
  const [steps, targets, literals]: number[][] = [[], [], []];
  for (const place of places) {
    for (const step of stepsFrom(circuit, xorFree, place)) {
      const target = stepBack(circuit, place, step);
      const first = literals.length;
      if (step >= 0) conditions.pass(step, endingAcross(circuit, netAt(place), endingAt(place)), literals);
      else conditions.carry(netAt(place), ~step, literals);
      if (isLaunch(target) && needsFirstVector) conditions.launch(netAt(target), endingAt(target), literals);
      if (literals.includes(FALSE, first)) {
        literals.length = first;
        continue;
      }
      if (!states.has(target)) states.set(target, places.push(target) - 1);
      steps.push(step);
      targets.push(states.get(target)!);
      firstLiteral.push(literals.length);
    }
    firstEdge.push(steps.length);
  }
  const isEnd = places.map((place) => Number(isLaunch(place)));
  return { places, steps, firstEdge, isEnd, targets, firstLiteral, literals };
}

/** The edges that take these steps from state 0. */
export function edgesOf({ firstEdge, steps, targets }: ConeGraph, route: readonly Step[]): number[] {
  let state = 0;
  return route.map((step) => {
    const edge = steps.indexOf(step, firstEdge[state]);
    state = targets[edge];
    return edge;
  });
}
