// The circuit under its clocks. Every term of a setup check that belongs to one end of a path is put into the delay of
// that end, so that a path's length is the period less its slack, and the engines need to know nothing of clocks.
import type { CellMap, Delays, PathException, RiseFall } from "@atspeed/circuit";
import type { CircuitSites } from "./circuit-sites.js";
import type { Constraints, PortDelay } from "./sdc/constraints.js";
import { CHANGING } from "./sta/cell-arcs.js";
import type { ClockArrival, ClockTree } from "./sta/clock-tree.js";
import type { TimingGraph } from "./sta/graph.js";
import { clockSite, END, stagesOf, START } from "./sta/sites.js";

/** Why the constraints do not promise that some paths settle in one period. */
export interface UntimedPaths extends PathException {
  readonly cause: "false" | "multicycle" | "max-delay" | "domain" | "unclocked" | "case" | "slow-clock";
}

const greatest = (numbers: readonly number[], otherwise: number): number =>
  numbers.length > 0 ? numbers.reduce((a, b) => Math.max(a, b)) : otherwise;

function shifted({ rise, fall }: RiseFall, factor: number, offset: (at: number) => number): RiseFall {
  const shift = (time: number, at: number): number => factor * time + offset(at);
  return { rise: rise.map(shift), fall: fall.map(shift) };
}

export class ClockedCircuit {
  /** Per flip-flop of the circuit, the edges that clock it. */
  readonly edges: readonly (readonly ClockArrival[])[];
  readonly #cells: CellMap;

  constructor(
    private readonly sites: CircuitSites,
    private readonly graph: TimingGraph,
    private readonly tree: ClockTree,
    private readonly constraints: Constraints,
  ) {
    const { inputCount, outputCount, flipFlopCount, cells } = sites.circuit;
    const { flat } = graph;
    this.#cells = cells!;
    this.edges = Array.from({ length: flipFlopCount }, (_, flipFlop) => {
      const instance = sites.instanceOf(inputCount + flipFlop);
      return instance < 0 ? [] : tree.triggering(instance);
    });

    const mark = (clocks: readonly { clock?: number }[], side: number, site: number): void => {
      for (const { clock } of clocks) if (clock !== undefined) sites.add(clockSite(flat, clock, side), site);
    };
    this.edges.forEach((edges, flipFlop) => {
      mark(edges, START, inputCount + flipFlop);
      mark(edges, END, sites.endpointSite(outputCount + flipFlop));
    });
    sites.sourcePorts.forEach((port, net) => mark(constraints.inputDelays.get(port) ?? [], START, net));
    sites.endpointPorts.forEach((port, at) =>
      mark(constraints.outputDelays.get(port) ?? [], END, sites.endpointSite(at)),
    );
  }

  /** Ports take the delays of the constraints, and each endpoint has the period of its own clock. */
  bySlack(plain: Delays, period: number): Delays {
    const { sites, tree } = this;
    const { clocks, inputDelays, outputDelays } = this.constraints;
    const latency = ({ clock }: PortDelay): number => (clock === undefined ? 0 : tree.latencyOutside(clock));
    const shortfall = (clock: number | undefined): number =>
      clock === undefined
        ? 0
        : period - Math.min(period, clocks[clock].period) + (clocks[clock].uncertainty ?? 0);

    return this.#clocked(plain, shortfall, {
      input: (net) =>
        greatest(
          (inputDelays.get(sites.sourcePorts[net]) ?? []).map((each) => each.delay + latency(each)),
          0,
        ),
      output: (at) =>
        greatest(
          (outputDelays.get(sites.endpointPorts[at]) ?? []).map(
            (each) => each.delay - latency(each) + shortfall(each.clock),
          ),
          0,
        ),
    });
  }

  /** All clocks have one period, and ports take no time: the tester adds its own. */
  onTester(plain: Delays): Delays {
    const uncertainty = (clock: number): number => this.constraints.clocks[clock].uncertainty ?? 0;
    return this.#clocked(plain, uncertainty, { input: () => 0, output: () => 0 });
  }

  /** With `knowsDelays`, whether a slower clock's paths fit the period is left to their delays. */
  untimed(period: number, knowsDelays: boolean): UntimedPaths[] {
    const { sites, graph, constraints } = this;
    const written = constraints.exceptions.flatMap((exception): UntimedPaths[] => {
      const { kind, value, setup, hold } = exception;
      const isLonger = kind === "false" || (setup && value > (kind === "multicycle" ? 1 : period));
      return isLonger
        ? [{ cause: kind, races: hold, stages: stagesOf(graph, exception).map((stage) => sites.of(stage)) }]
        : [];
    });

    const slow = constraints.clocks.flatMap((clock, at) =>
      clock.period > period && !knowsDelays ? [at] : [],
    );
    const isSlow = (edges: readonly ClockArrival[]): boolean =>
      edges.length > 0 && edges.every(({ clock }) => slow.includes(clock));
    const all: UntimedPaths[] = [
      ...written,
      ...this.#betweenDomains(),
      { cause: "slow-clock", stages: [this.#flipFlops(isSlow, END)] },
      { cause: "case", stages: [this.#closedByCases()] },
    ];
    return all.filter(({ stages }) => stages.every((stage) => stage.length > 0));
  }

  #flipFlops(isWanted: (edges: readonly ClockArrival[]) => boolean, side: number): Int32Array {
    const { inputCount, outputCount } = this.sites.circuit;
    const first = side === START ? inputCount : this.sites.endpointSite(outputCount);
    return Int32Array.from(
      this.edges.flatMap((edges, flipFlop) => (isWanted(edges) ? [first + flipFlop] : [])),
    );
  }

  /** A tester does not keep the phases that two clocks have in the chip. */
  #betweenDomains(): UntimedPaths[] {
    const keyOf = (edges: readonly ClockArrival[]): string => edges.map(({ clock }) => clock).join();
    const domains = new Map(this.edges.map((edges) => [keyOf(edges), edges]));

    return [...domains].flatMap(([key, own]): UntimedPaths[] => {
      const [from, to] = [START, END].map((side) => this.#flipFlops((edges) => keyOf(edges) === key, side));
      if (own.length === 0)
        return [from, to].map((stage) => ({ cause: "unclocked", races: true, stages: [stage] }));

      const isOther = (edges: readonly ClockArrival[]): boolean =>
        !edges.some(({ clock }) => own.some((each) => each.clock === clock));
      return [{ cause: "domain", races: true, stages: [from, this.#flipFlops(isOther, END)] }];
    });
  }

  /** The pins that case analysis makes constant, or cuts off from an output of their cell. */
  #closedByCases(): Int32Array {
    const { graph, sites } = this;
    const { flat } = graph;
    if (this.constraints.cases.size === 0) return new Int32Array(0);

    const closed = flat.cells.flatMap(({ pins, outputs, states }, instance) => {
      const nets = outputs
        .map(({ pin }) => flat.netOn(instance, pin))
        .filter((net) => flat.driver[net] === instance);
      const open = states.length > 0 ? graph.dataPinsOf(instance) : [];
      for (const net of nets) {
        if (graph.levels[net] === CHANGING)
          open.push(graph.outputPins[net], ...graph.arcsTo(net).map(([pin]) => pin));
      }
      open.push(...graph.triggersOf(instance).map(([pin]) => pin));
      return [...pins.keys()]
        .filter((pin) => !open.includes(pin))
        .map((pin) => flat.firstSlot.items[instance] + pin);
    });
    return sites.of(closed);
  }

  #clocked(
    plain: Delays,
    shortfall: (clock: number) => number,
    ports: Readonly<Record<"input" | "output", (at: number) => number>>,
  ): Delays {
    const { inputCount, outputCount, pinGate } = this.sites.circuit;
    const { cell, wire } = this.constraints.derates.data;
    const factor = Math.max(cell, wire);
    const launch = (flipFlop: number): number =>
      greatest(
        this.edges[flipFlop].map(({ late }) => late),
        0,
      );
    const capture = (flipFlop: number): number =>
      greatest(
        this.edges[flipFlop].map(({ clock, early }) => shortfall(clock) - early),
        0,
      );
    const leads = this.#clockGateLeads();
    const lead = (pin: number): number =>
      this.#cells.pinPort[pin] < 0 ? 0 : (leads.get(this.sites.instanceOf(pinGate[pin])) ?? 0);

    return {
      sources: shifted(plain.sources, factor, (net) =>
        net < inputCount ? ports.input(net) : launch(net - inputCount),
      ),
      pins: shifted(plain.pins, factor, lead),
      // Most of this is the setup time, which is not derated.
      endpoints: shifted(plain.endpoints, 1, (at) =>
        at < outputCount ? ports.output(at) : capture(at - outputCount),
      ),
    };
  }

  /** An enable must reach its clock gate before the edge does, which is this long before the edge reaches a flip-flop. */
  #clockGateLeads(): Map<number, number> {
    const { flat } = this.graph;
    const leads = new Map<number, number>();
    for (const edge of this.edges.flat()) {
      for (let at = edge.parent; at?.parent; at = at.parent) {
        const instance = flat.driver[at.net!];
        if (flat.cells[instance].states.length === 0 || this.graph.isFlipFlop(instance)) continue;
        leads.set(instance, Math.max(leads.get(instance) ?? 0, edge.early - at.parent.early));
      }
    }
    return leads;
  }
}
