// Static timing of setup checks. Arrivals go through the nets in order, and are kept apart by what a check must know of
// a path: the clock edge that launched it, the branch of the tree that this came by, and the exceptions that it meets.
import { ExceptionMatcher } from "@atspeed/circuit";
import { type Annotation, EDGES } from "../annotation.js";
import type { Clock, Constraints, TimingException } from "../sdc/constraints.js";
import { type ClockArrival, type ClockTree, sharedPessimism } from "./clock-tree.js";
import type { TimingGraph } from "./graph.js";
import { clockSite, END, portSite, stagesOf, START } from "./sites.js";

/** What the paths that share an arrival have in common. Equal tags are one object. */
interface Tag {
  readonly clock: number;
  readonly edge: number;
  readonly branch?: ClockArrival;
  readonly progress: bigint;
}

/** Per tag, the time after its edge by direction. */
type Arrivals = Map<Tag, [rise: number, fall: number]>;

/** A clock edge that ends paths. `early` is its latency. */
type Capture = Pick<ClockArrival, "clock" | "edge" | "early" | "parent">;

const MOST_LAUNCHES = 1000;
const SAME_TIME = 1e-9;

/** The least time from an edge of one clock to the next given edge of another. */
function timeBetween(launch: Clock, launchEdge: number, capture: Clock, captureEdge: number): number {
  let least = Infinity;
  for (let turn = 0; turn < MOST_LAUNCHES; turn++) {
    const cycles = (turn * launch.period) / capture.period;
    if (turn > 0 && Math.abs(cycles - Math.round(cycles)) < SAME_TIME) break;

    const offset = launch.waveform[launchEdge] + turn * launch.period - capture.waveform[captureEdge];
    least = Math.min(least, (Math.floor(offset / capture.period + SAME_TIME) + 1) * capture.period - offset);
  }
  return least;
}

/** Of several exceptions on a path, the one of the strongest kind counts, and then the most specific. */
function precedenceOf({ kind, from, through, to }: TimingException): number {
  const namesPins = (objects: TimingException["from"]): number =>
    Number(!!objects?.some((each) => each.kind !== "clock"));
  const specifics = [
    namesPins(from),
    namesPins(to),
    Number(through.length > 0),
    Number(!!from),
    Number(!!to),
  ];
  return specifics.reduce((rank, bit) => 2 * rank + bit, ["multicycle", "max-delay", "false"].indexOf(kind));
}

export class SetupAnalysis {
  readonly #exceptions: TimingException[];
  readonly #matcher: ExceptionMatcher;
  readonly #tags = new Map<ClockArrival | undefined, Map<string, Tag>>();
  readonly #arrivals: (Arrivals | undefined)[] = [];

  constructor(
    private readonly graph: TimingGraph,
    private readonly tree: ClockTree,
    private readonly constraints: Constraints,
    private readonly times: Annotation,
  ) {
    this.#exceptions = constraints.exceptions
      .filter(({ setup }) => setup)
      .sort((a, b) => precedenceOf(a) - precedenceOf(b));
    this.#matcher = new ExceptionMatcher(this.#exceptions.map((each) => ({ stages: stagesOf(graph, each) })));

    this.#startAtPorts();
    for (const net of graph.order) {
      if (graph.flat.driver[net] < 0) continue;
      this.#startAtState(net);
      this.#passDriver(net);
    }
  }

  /** The worst slack at each data pin of a flip-flop and each output that has a timed path, by name. */
  slacks(): Map<string, number> {
    const { graph, tree, times, constraints } = this;
    const { flat } = graph;
    const { data } = constraints.derates;
    const slacks = new Map<string, number>();
    const check = (
      name: string,
      net: number,
      site: number,
      capture: Capture,
      needed: (edge: number) => number,
    ): void => {
      const slack = this.#worstSlack(net, site, capture, needed);
      if (slack < (slacks.get(name) ?? Infinity)) slacks.set(name, slack);
    };

    for (const [instance, { pins }] of flat.cells.entries()) {
      for (const pin of graph.isFlipFlop(instance) ? graph.dataPinsOf(instance) : []) {
        const slot = times.slotOf(instance, pin);
        const needed = (edge: number): number =>
          graph.wireTo(instance, pin, edge, times, data) + (times.setups[2 * slot + edge] || 0);
        const name = `${flat.instanceName(instance)}/${pins[pin]}`;
        for (const capture of tree.triggering(instance))
          check(name, flat.netOn(instance, pin), slot, capture, needed);
      }
    }

    for (const [port, delays] of constraints.outputDelays) {
      const { name, net } = flat.ports[port];
      for (const { clock, edge, delay } of delays) {
        if (clock === undefined) continue;
        const needed = (direction: number): number =>
          delay + data.wire * (times.outputWires.get(name)?.[direction] ?? 0);
        check(
          name,
          net,
          portSite(flat, port, END),
          { clock, edge, early: tree.latencyOutside(clock) },
          needed,
        );
      }
    }
    return slacks;
  }

  #worstSlack(net: number, site: number, capture: Capture, needed: (edge: number) => number): number {
    const { clocks, uncertaintyBetween } = this.constraints;
    const matcher = this.#matcher;
    let worst = Infinity;

    for (const [tag, arrival] of this.#arrivals[net] ?? []) {
      const progress = matcher.advance(
        matcher.advance(tag.progress, site),
        clockSite(this.graph.flat, capture.clock, END),
      );
      const exception = this.#exceptions.findLast((_, at) => matcher.matches(progress, at));
      if (exception?.kind === "false") continue;

      const [from, to] = [clocks[tag.clock], clocks[capture.clock]];
      const extraCycles = exception?.kind === "multicycle" ? exception.value - 1 : 0;
      const cycle = exception?.countsLaunchCycles ? from.period : to.period;
      const allowed =
        exception?.kind === "max-delay"
          ? exception.value
          : timeBetween(from, tag.edge, to, capture.edge) + extraCycles * cycle;

      const uncertainty = uncertaintyBetween.get(`${tag.clock},${capture.clock}`) ?? to.uncertainty ?? 0;
      const required = allowed + capture.early + sharedPessimism(tag.branch, capture.parent) - uncertainty;
      for (const edge of EDGES) worst = Math.min(worst, required - needed(edge) - arrival[edge]);
    }
    return worst;
  }

  #startAtPorts(): void {
    const { flat } = this.graph;
    for (const [port, delays] of this.constraints.inputDelays) {
      const { net } = flat.ports[port];
      for (const { clock, edge, delay } of delays) {
        if (clock === undefined || this.tree.on(net).some((arrival) => arrival.clock === clock)) continue;
        const tag = this.#launched({ clock, edge }, [portSite(flat, port, START)]);
        for (const direction of EDGES)
          this.#reach(net, tag, direction, this.tree.latencyOutside(clock) + delay);
      }
    }

    // A clock may be read as data.
    for (const net of this.constraints.clocks.flatMap(({ nets }) => nets)) {
      for (const branch of this.tree.on(net))
        this.#reach(net, this.#launched({ ...branch, branch }, []), branch.direction, branch.late);
    }
  }

  #startAtState(net: number): void {
    const { graph, times } = this;
    const instance = graph.flat.driver[net];
    const { data } = this.constraints.derates;
    if (graph.flat.cells[instance].states.length === 0 || graph.arcsTo(net).length > 0) return;

    for (const { clock, edge, direction, late, pin, parent } of this.tree.triggering(instance)) {
      const sites = [pin, graph.outputPins[net]].map((each) => times.slotOf(instance, each));
      const tag = this.#launched({ clock, edge, branch: parent }, sites);
      const beforeWire = late - graph.wireTo(instance, pin, direction, times, data);
      for (const after of EDGES)
        this.#reach(net, tag, after, beforeWire + graph.delayTo(net, pin, direction, after, times, data));
    }
  }

  #passDriver(net: number): void {
    const { graph, times } = this;
    const instance = graph.flat.driver[net];

    for (const [pin, sense] of graph.arcsTo(net)) {
      const arrivals = this.#arrivals[graph.flat.netOn(instance, pin)];
      if (!arrivals) continue;
      const sites = [pin, graph.outputPins[net]].map((each) => times.slotOf(instance, each));

      for (const before of EDGES) {
        for (const after of EDGES) {
          if (!(sense & (1 << (before ^ after)))) continue;
          const delay = graph.delayTo(net, pin, before, after, times, this.constraints.derates.data);
          for (const [tag, time] of arrivals)
            this.#reach(net, this.#advanced(tag, sites), after, time[before] + delay);
        }
      }
    }
  }

  #reach(net: number, tag: Tag, direction: number, time: number): void {
    const arrivals = (this.#arrivals[net] ??= new Map<Tag, [number, number]>());
    const known = arrivals.get(tag) ?? [-Infinity, -Infinity];
    known[direction] = Math.max(known[direction], time);
    arrivals.set(tag, known);
  }

  #launched({ clock, edge, branch }: Omit<Tag, "progress">, sites: readonly number[]): Tag {
    // Where early and late are alike there is nothing to credit, and so no reason to tell branches apart.
    const first = this.#shared({
      clock,
      edge,
      branch: branch && branch.late > branch.early ? branch : undefined,
      progress: 0n,
    });
    return this.#advanced(first, [clockSite(this.graph.flat, clock, START), ...sites]);
  }

  #advanced(tag: Tag, sites: readonly number[]): Tag {
    const progress = sites.reduce((before, site) => this.#matcher.advance(before, site), tag.progress);
    return progress === tag.progress ? tag : this.#shared({ ...tag, progress });
  }

  #shared(tag: Tag): Tag {
    const ofBranch = this.#tags.get(tag.branch) ?? new Map<string, Tag>();
    this.#tags.set(tag.branch, ofBranch);

    const key = `${tag.clock} ${tag.edge} ${tag.progress.toString(32)}`;
    if (!ofBranch.has(key)) ofBranch.set(key, tag);
    return ofBranch.get(key)!;
  }
}
