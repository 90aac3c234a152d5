// From named points to the paths through them. Every partial path is extended from one point to the next, through the
// gates inside a cell, and dropped where a point's direction rules it out.
import { type Circuit, InputError, inversion, isXor, type PathFault, type Place } from "@atspeed/circuit";
import { quote } from "@atspeed/text";

/** A named place on a path, and the direction of the transition there if it is known. */
export interface PathPoint extends Place {
  readonly name: string;
  readonly rising?: boolean;
}

/** What a name stands for. An output port or a flip-flop is both a net and an endpoint. */
export interface Site {
  readonly net?: number;
  readonly pin?: number;
  readonly endpoint?: number;
}

interface Stop {
  readonly point: PathPoint;
  readonly site: Site;
}

/** The start of a path, as a list that runs backwards. */
interface Walk {
  readonly net: number;
  readonly rising: boolean | undefined;
  readonly step?: { readonly pin: number; readonly before: Walk };
}

const MOST_WALKS = 4096;

export function directionAfter(
  circuit: Circuit,
  gate: number,
  rising: boolean | undefined,
): boolean | undefined {
  const kind = circuit.kind[gate];
  return rising === undefined || isXor(kind) ? undefined : rising !== (inversion(kind) === 1);
}

function endpointsOf({ endpoints, endpointsOn }: Circuit, net: number): number[] {
  const found: number[] = [];
  while (found.length < endpointsOn[net]) found.push(endpoints.indexOf(net, (found.at(-1) ?? -1) + 1));
  return found;
}

export function routeThrough(circuit: Circuit, stops: readonly Stop[]): PathFault[] {
  const { cells, fanin, fanout, fanoutStart, pinGate, endpoints, sourceCount } = circuit;
  if (stops.length === 0) return [];
  /** A cell, or a gate that is in none. */
  const ownerOf = (net: number): number =>
    cells && cells.netInstance[net] >= 0 ? ~cells.netInstance[net] : net;
  const isInner = (net: number): boolean => ownerOf(net) < 0 && cells?.netPort[net] === -1;
  const through = (before: Walk, pin: number): Walk => ({
    net: pinGate[pin],
    rising: directionAfter(circuit, pinGate[pin], before.rising),
    step: { pin, before },
  });
  /** These walks, and their continuations to the outputs of the cell that they are in, and on into `owner`. */
  const spread = (walks: Walk[], owner?: number): Walk[] => {
    const reached = [...walks];
    for (const walk of reached) {
      if (reached.length > MOST_WALKS) break;
      for (const pin of fanout.subarray(fanoutStart[walk.net], fanoutStart[walk.net + 1])) {
        if (isInner(walk.net) || ownerOf(pinGate[pin]) === owner) reached.push(through(walk, pin));
      }
    }
    return reached;
  };
  /** A library may time one output of a cell from another, but the logic of each comes straight from the inputs. */
  const feedsOwnCell = ({ net, pin }: Site, next: Site = {}): boolean => {
    if (net === undefined || next.net === undefined || pin !== undefined || next.pin !== undefined)
      return false;
    return net !== next.net && !isInner(net) && ownerOf(net) === ownerOf(next.net);
  };
  const fail = ({ point }: Stop, problem: string, remedy: string): InputError =>
    new InputError(`${quote(point.name)} ${problem}`, remedy, point);

  const [first, last] = [stops[0], stops[stops.length - 1]];
  const start = first.site.pin === undefined ? first.site.net : fanin[first.site.pin];
  const state = start !== undefined && start >= sourceCount ? fanin[circuit.faninStart[start]] : start;
  if (
    start === undefined ||
    state === undefined ||
    !(state < sourceCount) ||
    ownerOf(state) !== ownerOf(start)
  ) {
    throw fail(
      first,
      "starts a path, but is not an input or the output of a scanned flip-flop",
      "Start the path at one",
    );
  }
  let walks: Walk[] = [true, false].map((rising) => ({ net: state, rising }));
  let ends: { walk: Walk; endpoint: number }[] = [];
  for (const [at, stop] of stops.entries()) {
    if (at > 0 && feedsOwnCell(stop.site, stops[at + 1]?.site)) continue;
    const { net, pin, endpoint } = stop.site;
    const endsHere =
      endpoint !== undefined && stop === last && (stop !== first || endpoint < circuit.outputCount);
    const target = endsHere ? endpoints[endpoint] : pin === undefined ? net : fanin[pin];
    const entered =
      endsHere && endpoint >= circuit.outputCount && !isInner(endpoints[endpoint]) ? undefined : target;
    const reached = spread(walks, pin === undefined && entered !== undefined ? ownerOf(entered) : undefined);
    if (reached.length > MOST_WALKS)
      throw fail(stop, `is reached in more than ${MOST_WALKS} ways`, "Give the direction at each pin");
    const arrived = reached.filter((walk) => walk.net === target);
    if (arrived.length === 0)
      throw fail(stop, "does not follow the point before it", "Name each cell on the path, in order");
    const { rising } = stop.point;
    walks = arrived.filter((walk) => (walk.rising ?? rising) === (rising ?? walk.rising));
    if (walks.length === 0)
      throw fail(
        stop,
        `cannot ${rising ? "rise" : "fall"} after the points before it`,
        "Check the directions",
      );
    walks = walks.map((walk) => ({ ...walk, rising: walk.rising ?? rising }));
    if (endsHere) ends = walks.map((walk) => ({ walk, endpoint }));
    else if (pin !== undefined) walks = walks.map((walk) => through(walk, pin));
  }
  if (ends.length === 0) {
    ends = spread(walks).flatMap((walk) =>
      endpointsOf(circuit, walk.net).map((endpoint) => ({ walk, endpoint })),
    );
  }
  if (ends.length === 0)
    throw fail(
      last,
      "ends a path, but is not an output or the data pin of a scanned flip-flop",
      "End the path at one",
    );
  return ends.map(({ walk, endpoint }) => {
    const pins = [];
    for (; walk.step; walk = walk.step.before) pins.push(walk.step.pin);
    return { source: walk.net, pins: pins.reverse(), endpoint, rising: walk.rising === true };
  });
}
