// A test for one path sensitises many others by chance, and simulation finds those far faster than a search. Whether
// a pair sensitises a path is decided step by step, so the paths that it tests are those of a part of the segments'
// network. One sweep from each end finds that part for 32 pairs at once.
import { controllingValue, type Pair, type PathFault, type Sensitization } from "@atspeed/circuit";
import { LANES, Simulator, WORDS } from "@atspeed/logic-sim";
import { groupBy, sinkOf, SOURCE } from "../graph/network.js";
import { NO_LABEL } from "../graph/segments.js";
import type { CircuitSegments } from "./circuit-segments.js";
import { Goal } from "./goals.js";

export class Harvester {
  readonly #simulator: Simulator;
  /** The arcs by their heads. */
  readonly #into: ReturnType<typeof groupBy>;
  /** Per label, the lanes in which a path can take that step. */
  readonly #passes: Int32Array;
  /** Per vertex, the lanes with a sensitised way from the source to it, and from it to the sink. */
  readonly #before: Int32Array;
  readonly #after: Int32Array;

  constructor(
    private readonly segments: CircuitSegments,
    private readonly sensitization: Sensitization,
  ) {
    const vertices = sinkOf(segments) + 1;
    this.#simulator = new Simulator(segments.circuit);
    this.#into = groupBy(segments.head, vertices);
    this.#passes = new Int32Array(segments.labelCount).fill(-1);
    this.#before = new Int32Array(vertices);
    this.#after = new Int32Array(vertices);
  }

  /** Faults that the pairs test, one for each open goal that they can meet. Those goals are marked as covered. */
  harvest(pairs: readonly Pair[], goals: Uint8Array): PathFault[] {
    const faults: PathFault[] = [];
    for (let first = 0; first < pairs.length; first += 32) {
      const word = (first % LANES) / 32;
      if (word === 0) this.#simulator.load(pairs, first);

      this.#findPassingPins(word);
      for (const rising of [0, 1]) {
        this.#findLaunches(word, rising);
        this.#sweep();
        this.#collect(goals, rising, faults);
      }
    }
    return faults;
  }

  #findLaunches(word: number, rising: number): void {
    const [v1, v2] = [this.#simulator.values("v1"), this.#simulator.values("v2")];
    for (let source = 0; source < this.segments.firstPin; source++)
      this.#passes[source] =
        v1[(2 * source + 1 - rising) * WORDS + word] & v2[(2 * source + rising) * WORDS + word];
  }

  #findPassingPins(word: number): void {
    const { circuit, firstPin } = this.segments;
    const { fanin, faninStart, pinGate, kind } = circuit;
    const isRobust = this.sensitization === "robust";
    const steady = this.#simulator.values(isRobust ? "steady" : "v2");
    const final = this.#simulator.values("v2");
    const lanesWith = (plane: Int32Array, net: number, value: number): number =>
      plane[(2 * net + value) * WORDS + word];

    for (let pin = 0; pin < fanin.length; pin++) {
      const gate = pinGate[pin];
      const controlling = controllingValue(kind[gate]);
      // A side input need not be steady while the path's input goes to the non-controlling value.
      const mayChange = controlling < 0 ? 0 : lanesWith(final, fanin[pin], 1 - controlling);
      let lanes = -1;
      for (let side = faninStart[gate]; side < faninStart[gate + 1]; side++) {
        if (side === pin) continue;
        const net = fanin[side];
        if (controlling < 0) lanes &= lanesWith(steady, net, 0) | lanesWith(steady, net, 1);
        else
          lanes &=
            lanesWith(steady, net, 1 - controlling) | (mayChange & lanesWith(final, net, 1 - controlling));
      }
      this.#passes[firstPin + pin] = lanes;
    }
  }

  #lanesOn(arc: number): number {
    const label = this.segments.label[arc];
    return label === NO_LABEL ? -1 : this.#passes[label];
  }

  /** Every arc leads to a later vertex. */
  #sweep(): void {
    const { tail, head } = this.segments;
    const [before, after] = [this.#before.fill(0), this.#after.fill(0)];
    before[SOURCE] = after[after.length - 1] = -1;
    for (let arc = 0; arc < tail.length; arc++) before[head[arc]] |= before[tail[arc]] & this.#lanesOn(arc);
    for (let arc = tail.length - 1; arc >= 0; arc--)
      after[tail[arc]] |= after[head[arc]] & this.#lanesOn(arc);
  }

  #collect(goals: Uint8Array, rising: number, faults: PathFault[]): void {
    const { segments } = this;
    const { tail, head, label } = segments;
    for (let arc = 0; arc < tail.length; arc++) {
      if (goals[2 * arc + rising] !== Goal.Open) continue;
      const lanes = this.#before[tail[arc]] & this.#lanesOn(arc) & this.#after[head[arc]];
      if (lanes === 0) continue;

      const arcs = this.#routeThrough(arc, lanes, (each) => goals[2 * each + rising] === Goal.Open);
      for (const each of arcs) if (segments.isSegment[each]) goals[2 * each + rising] = Goal.Covered;
      const labels = arcs.map((each) => label[each]).filter((each) => each !== NO_LABEL);
      faults.push({ ...segments.pathOf(labels), rising: rising === 1 });
    }
  }

  /** From the source to the sink. At each fork it takes an open arc if it can, and drops the lanes that lack it. */
  #routeThrough(middle: number, given: number, isOpen: (arc: number) => boolean): number[] {
    const { first, tail, head } = this.segments;
    let lanes = given;
    const choose = (
      from: number,
      to: number,
      arcAt: (place: number) => number,
      beyond: (arc: number) => number,
    ): number => {
      let chosen = -1;
      for (let place = from; place < to; place++) {
        const arc = arcAt(place);
        if ((lanes & this.#lanesOn(arc) & beyond(arc)) === 0) continue;
        if (chosen < 0 || isOpen(arc)) chosen = arc;
        if (isOpen(arc)) break;
      }
      lanes &= this.#lanesOn(chosen) & beyond(chosen);
      return chosen;
    };

    const arcs = [middle];
    const into = this.#into;
    for (let vertex = tail[middle]; vertex !== SOURCE; vertex = tail[arcs[arcs.length - 1]])
      arcs.push(
        choose(
          into.first[vertex],
          into.first[vertex + 1],
          (place) => into.order[place],
          (arc) => this.#before[tail[arc]],
        ),
      );
    arcs.reverse();
    for (let vertex = head[middle]; vertex !== sinkOf(this.segments); vertex = head[arcs[arcs.length - 1]])
      arcs.push(
        choose(
          first[vertex],
          first[vertex + 1],
          (arc) => arc,
          (arc) => this.#after[head[arc]],
        ),
      );
    return arcs;
  }
}
