import { checkDelays, type Delays, type Logic, type RiseFall } from "@atspeed/circuit";
import { bestFirst, FINISHED, type Start, type Way } from "./best-first.js";
import { Diagram } from "./diagram.js";
import type { MeasuredFault } from "./path-lengths.js";
import type { PathSet } from "./path-set.js";
import { longestWith, raise, type Span, spanAt, unreached } from "./timing.js";
import { addAfter, addBefore, type VariableDelay, variableDelays } from "./variable-delays.js";
import { hasOneInput, PathVariables } from "./variables.js";

const UNIT = 1;
const HIGH = 1;

/** A way down from `net`, a node of the diagram, after the variables taken above it. */
interface Upper extends Start {
  readonly variables: readonly number[];
}

/** What `PathLengths` is to a whole circuit, for the faults of one set: the same search, on its diagram. */
export class SetLengths {
  private readonly circuit: Logic;
  private readonly diagram: Diagram;
  private readonly variables: PathVariables;
  private readonly delayOf: (variable: number) => VariableDelay;
  /** Per node, the longest start of a path below it, and the longest end above it. */
  private readonly below: RiseFall;
  private readonly above: RiseFall;
  /** Per node, the edges into it, as `2 * parent + HIGH` or `2 * parent`. */
  private readonly parents: number[][];
  private readonly readers = new Map<number, number[]>();
  private readonly tops: number[] = [];

  constructor(set: PathSet, delays: Delays) {
    checkDelays(set.circuit, delays);
    const diagram = (this.diagram = new Diagram(set.data));
    this.circuit = set.circuit;
    this.variables = new PathVariables(set.circuit);
    this.delayOf = variableDelays(set.circuit, delays);
    const below = (this.below = unreached(diagram.size));
    const above = (this.above = unreached(diagram.size));
    this.parents = Array.from({ length: diagram.size }, () => []);
    raise(below, UNIT, { rise: 0, fall: 0 });
    for (let node = 2; node < diagram.size; node++) {
      raise(below, node, spanAt(below, diagram.low(node)));
      raise(below, node, this.upTo(node));
      this.parents[diagram.low(node)].push(2 * node);
      this.parents[diagram.high(node)].push(2 * node + HIGH);
      if (diagram.variable(node) < this.variables.firstPin) continue;
      const net = this.variables.net(diagram.variable(node));
      (this.readers.get(net) ?? this.readers.set(net, []).get(net)!).push(node);
      if (this.isEnd(node)) this.tops.push(node);
    }
    for (const top of this.tops) raise(above, top, { rise: 0, fall: 0 });
    for (let node = diagram.size - 1; node >= 2; node--) {
      const span = spanAt(above, node);
      raise(above, diagram.low(node), span);
      addBefore(this.delayAt(node), span);
      raise(above, diagram.high(node), span);
    }
  }

  /** The set's faults, or those through one net, longest first. */
  *descending(through?: { readonly net: number }): Generator<MeasuredFault, void> {
    const { diagram } = this;
    const down: Way = {
      first: (node) => (node === UNIT ? HIGH : 0),
      end: () => 2,
      bound: (node, span) => longestWith(this.below, node, span),
      advance: (node, choice, span) => {
        if (node === UNIT) return FINISHED;
        if (choice === HIGH) addBefore(this.delayAt(node), span);
        return choice === HIGH ? diagram.high(node) : diagram.low(node);
      },
    };
    const uppers = this.uppers(through ? this.nodesThrough(through.net) : this.tops);
    for (const { start, choices, length } of bestFirst(down, uppers)) {
      const taken: number[] = [];
      for (let node = start.net, at = 0; node !== UNIT; at++) {
        if (choices[at] === HIGH) taken.push(diagram.variable(node));
        node = choices[at] === HIGH ? diagram.high(node) : diagram.low(node);
      }
      yield { ...this.variables.decode(taken.reverse().concat(start.variables)), length };
    }
  }

  /** The ways up from the high edges of these nodes, by the longest fault that each is part of. */
  private *uppers(nodes: readonly number[]): Generator<Upper, void> {
    const { diagram, parents } = this;
    const up: Way = {
      first: () => 0,
      end: (node) => (this.isEnd(node) ? 1 : parents[node].length),
      bound: (node, span) => longestWith(this.above, node, span),
      advance: (node, choice, span) => {
        if (this.isEnd(node)) return FINISHED;
        const edge = parents[node][choice];
        if (edge & HIGH) addAfter(this.delayAt(edge >> 1), span);
        return edge >> 1;
      },
    };
    const starts = nodes.map((net) => {
      const span = this.upTo(net);
      return { net, ...span, length: up.bound(net, span) };
    });
    for (const { start, choices, length } of bestFirst(
      up,
      starts.sort((a, b) => b.length - a.length).values(),
    )) {
      const variables = [diagram.variable(start.net)];
      for (let node = start.net, at = 0; !this.isEnd(node); at++) {
        const edge = parents[node][choices[at]];
        node = edge >> 1;
        if (edge & HIGH) variables.push(diagram.variable(node));
      }
      const span = { rise: 0, fall: 0 };
      for (const variable of variables.toReversed()) addBefore(this.delayOf(variable), span);
      yield { net: diagram.high(start.net), ...span, length, variables };
    }
  }

  /** A path leaves a net by the variable that reads it, or reads a one-input gate after it. */
  private nodesThrough(first: number): number[] {
    const { fanoutStart, fanout, pinGate } = this.circuit;
    const nets = [first];
    for (const net of nets) {
      for (const pin of fanout.subarray(fanoutStart[net], fanoutStart[net + 1])) {
        if (hasOneInput(this.circuit, pinGate[pin])) nets.push(pinGate[pin]);
      }
    }
    return nets.flatMap((net) => this.readers.get(net) ?? []);
  }

  /** The longest start of a path that takes this node's high edge. */
  private upTo(node: number): Span {
    const span = spanAt(this.below, this.diagram.high(node));
    addAfter(this.delayAt(node), span);
    return span;
  }

  private delayAt(node: number): VariableDelay {
    return this.delayOf(this.diagram.variable(node));
  }

  private isEnd(node: number): boolean {
    return this.diagram.variable(node) >= this.variables.firstEndpoint;
  }
}
