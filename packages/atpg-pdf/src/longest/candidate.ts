// A whole path that the search proposes, and the ways to rule it out without losing any other.
import type { PathFault } from "@atspeed/circuit";
import type { Anchor } from "./anchors.js";
import type { OpenPaths, Stretch } from "./open-paths.js";
import { END, type PathGraph } from "./path-graph.js";

const NOWHERE: Stretch = { sites: [], literals: [] };

export class Candidate {
  /** Its conditions, from the anchor outwards. */
  readonly literals: number[] = [];
  private readonly graph: PathGraph;
  private readonly back: Stretch;
  private readonly forward: Stretch;

  /** The longest ways from the anchor must just have been measured. */
  constructor(
    open: OpenPaths,
    readonly anchor: Anchor,
    readonly length: number,
  ) {
    this.graph = open.graph;
    const back = (this.back = open.stretch(anchor.states[0], false));
    const forward = (this.forward = anchor.tail === END ? NOWHERE : open.stretch(anchor.tail, true));

    for (let at = 0; at < Math.max(back.sites.length, forward.sites.length); at++)
      this.literals.push(...(back.literals[at] ?? []), ...(forward.literals[at] ?? []));
  }

  get fault(): PathFault {
    const { circuit, firstEndpoint, firstLaunch } = this.graph;
    const { pins = [], endpoint } = this.anchor.segment;
    const pinsOf = ({ sites }: Stretch): number[] =>
      sites.slice(0, -1).map((site) => site - circuit.netCount);
    const launch = this.back.sites[this.back.sites.length - 1] - firstLaunch;
    return {
      source: launch >> 1,
      pins: [...pinsOf(this.back).reverse(), ...pins, ...pinsOf(this.forward)],
      endpoint: endpoint ?? this.forward.sites[this.forward.sites.length - 1] - firstEndpoint,
      rising: (launch & 1) === 1,
    };
  }

  /** Sets of sites to bar, so that every other path is left open by exactly one: each follows this path, then leaves it. */
  *departures(): Generator<number[], void> {
    const rivals: number[] = [];
    for (const stretch of [this.forward, this.back]) {
      for (const site of stretch.sites) {
        const others = this.rivalsOf(site, stretch === this.forward);
        if (others.length > 0) yield [...rivals, site];
        rivals.push(...others);
      }
    }
  }

  /**
   * If an exception covers this path: sets of sites to bar, each of which rules it out. Every path that the exception
   * does not cover is left open by one of them.
   */
  escapes(): (readonly number[])[] | undefined {
    const { circuit, exceptions, firstEndpoint } = this.graph;
    if (exceptions.every(({ stages }) => stages.length === 1)) return undefined;
    const { source, pins, endpoint } = this.fault;
    const sites = [
      source,
      ...pins.flatMap((pin) => [circuit.netCount + pin, circuit.pinGate[pin]]),
      firstEndpoint + endpoint,
    ];

    for (const { stages } of exceptions) {
      let place = 0;
      const crossed = stages.map((stage) => {
        while (place < sites.length && !stage.includes(sites[place])) place++;
        return sites[place];
      });
      if (place === sites.length) continue;

      // Sources come first on any path and endpoints last. Other stages might be crossed in another order.
      const isPlaced = (stage: Int32Array, at: number): boolean =>
        stage.every(
          (site) =>
            (at === 0 && site < circuit.sourceCount) || (at === stages.length - 1 && site >= firstEndpoint),
        );
      const isOrdered = stages.filter((stage, at) => !isPlaced(stage, at)).length <= 1;
      return stages.map((stage, at) => (isOrdered || isPlaced(stage, at) ? [...stage] : [crossed[at]]));
    }
    return undefined;
  }

  /** The other steps from the net where this one begins. */
  private rivalsOf(site: number, isForward: boolean): number[] {
    const { circuit, firstEndpoint, firstLaunch } = this.graph;
    const { first, sites } = isForward ? this.graph.forward : this.graph.back;
    const pin = site - circuit.netCount;

    let net = isForward ? circuit.fanin[pin] : circuit.pinGate[pin];
    if (site >= firstEndpoint)
      net = site < firstLaunch ? circuit.endpoints[site - firstEndpoint] : (site - firstLaunch) >> 1;
    return [...new Set(sites.subarray(first[2 * net], first[2 * net + 2]))].filter((other) => other !== site);
  }
}
