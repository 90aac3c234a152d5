// Whether any sensitised path at all crosses a segment, as one question to the solver. Each net gets a literal for "a
// transition gets here" and one for "it would go on to an endpoint". Lengths play no part, so what the solver learns
// rules out every path at once, where a search by length would meet the same obstacle at each length again.
import { FALSE, TRUE } from "@atspeed/sat";
import { EITHER, type PathConditions } from "../conditions.js";
import type { Segment } from "./anchors.js";
import { END, type PathGraph, type Way } from "./path-graph.js";

/** Its literals last until the frames are cleared. */
export class Crossings {
  private readonly arrives = new Map<number, number>();
  private readonly goesOn = new Map<number, number>();

  constructor(
    private readonly graph: PathGraph,
    private readonly conditions: PathConditions,
  ) {}

  /** Exceptions of several stages are not heeded. */
  literalsOf({ net, pins = [], endpoint, rising, switches }: Segment): number[] {
    const { graph, conditions } = this;
    const ending = rising === undefined ? EITHER : Number(rising);
    const last = pins.length > 0 ? graph.circuit.pinGate[pins[pins.length - 1]] : net;

    const literals: number[] = [];
    conditions.carry(net, ending, literals);
    if (switches) conditions.launch(net, ending, literals);
    conditions.passAll(pins, ending, literals);
    literals.push(this.literalOf(net, graph.back, this.arrives));
    if (endpoint === undefined) literals.push(this.literalOf(last, graph.forward, this.goesOn));
    return literals;
  }

  private literalOf(root: number, way: Way, known: Map<number, number>): number {
    const { first, targets } = way;
    const stack = [root];

    while (stack.length > 0) {
      const net = stack[stack.length - 1];
      const height = stack.length;
      for (let step = first[2 * net]; !known.has(net) && step < first[2 * net + 2]; step++)
        if (targets[step] !== END && !known.has(targets[step] >> 1)) stack.push(targets[step] >> 1);
      if (stack.length > height) continue;

      if (!known.has(net)) known.set(net, this.anyStep(net, way, known));
      stack.pop();
    }
    return known.get(root) ?? FALSE;
  }

  private anyStep(
    net: number,
    { isForward, first, targets, sites }: Way,
    known: Map<number, number>,
  ): number {
    const { graph, conditions } = this;
    const { solver } = conditions.frames;
    const bySite = new Map<number, number>();

    for (let step = first[2 * net]; step < first[2 * net + 2]; step++) {
      const site = sites[step];
      if (bySite.has(site)) continue;

      const literals = [targets[step] === END ? TRUE : known.get(targets[step] >> 1)!];
      if (targets[step] !== END) conditions.pass(site - graph.circuit.netCount, EITHER, literals);
      else if (!isForward) conditions.launch(net, (site - graph.firstLaunch) & 1, literals);
      bySite.set(site, solver.and(literals));
    }
    return solver.or([...bySite.values()]);
  }
}
