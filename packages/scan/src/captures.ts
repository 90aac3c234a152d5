// Clocks that exchange data are not pulsed together, since their skew is unknown, and an edge cannot be tested while
// the other edge moves the logic. So a chip is tested in several captures. Each is the whole circuit with some
// flip-flops made unknown, held or unobserved; nets, pins and endpoints keep their ids, and faults with them.
import { type Circuit, nextStateNet } from "@atspeed/circuit";
import { flipFlopNets } from "./circuit/emit.js";
import { rewired } from "./circuit/variants.js";
import { describeCells } from "./describe.js";
import type { Derivation } from "./derivation.js";
import type { ClockGate, Clocking } from "./protocol/clocks.js";
import { positionsOf } from "./protocol/positions.js";
import type { ScanDesign } from "./scan-design.js";

/** One way of applying tests to a chip. */
export interface Capture {
  /** The clocks that it pulses, and the edge if that is not the leading one. */
  readonly name: string;
  readonly circuit: Circuit;
  readonly scan: ScanDesign;
}

/** A flip-flop of the circuit. */
interface Clocked {
  readonly net: number;
  readonly clocking: Clocking;
  readonly trails: boolean;
}

type Edge = "leading" | "trailing";

/** Single vectors: per group of clocks a whole pulse, and for what that leaves out, the trailing edges alone. */
export function staticCaptures(whole: Derivation): Capture[] {
  const flipFlops = clockedFlipFlops(whole);
  const raced = new Set<Clocked>();

  const captures = clockGroups(whole.circuit, flipFlops).map((ports) => {
    const pulsed = flipFlops.filter(({ clocking }) => ports.has(clocking.port));
    // Behind a gate whose enable is unknown, a simulator loses the state as soon as the pulse begins.
    const moved = reachedFrom(
      whole.circuit,
      pulsed.filter(({ trails, clocking }) => !trails || clocking.gates.some(whole.isTainted)),
    );
    for (const each of pulsed)
      if (each.trails && moved[nextStateNet(whole.circuit, each.net)]) raced.add(each);

    const unobserved = flipFlops.filter((each) => !ports.has(each.clocking.port) || raced.has(each));
    return captureOf(whole, ports, "leading", restricted(whole, { unobserved }));
  });
  return raced.size > 0 ? [...captures, trailingEdgeAlone(whole, flipFlops)] : captures;
}

/** Two pulses, launched by capture: per group of clocks, each edge that has flip-flops. Those of other clocks keep their state. */
export function atSpeedCaptures(whole: Derivation): Capture[] {
  const flipFlops = clockedFlipFlops(whole);
  return clockGroups(whole.circuit, flipFlops).flatMap((ports) => {
    const pulsed = flipFlops.filter(({ clocking }) => ports.has(clocking.port));
    const edges = (["leading", "trailing"] as const).filter((edge) =>
      pulsed.some(({ trails }) => trails === (edge === "trailing")),
    );
    return (edges.length > 0 ? edges : (["leading"] as const)).map((edge) =>
      atSpeed(whole, flipFlops, ports, edge, { isLoadKnown: edge === "leading" }),
    );
  });
}

/** All clocks together, on the edge that most flip-flops take: the one circuit for those who can use only one. */
export function mainCapture(whole: Derivation): Capture {
  const flipFlops = clockedFlipFlops(whole);
  const edge =
    2 * flipFlops.filter(({ trails }) => trails).length > flipFlops.length ? "trailing" : "leading";
  return atSpeed(whole, flipFlops, new Set(flipFlops.map(({ clocking }) => clocking.port)), edge, {
    isLoadKnown: false,
  });
}

/**
 * The flip-flops of the other edge move between launch and capture. An unknown endpoint makes them unknown under the
 * second vector of a launch by capture. With `isLoadKnown` they show under the first what was loaded, which holds
 * if no edge comes before the launch. A trailing edge comes after its clock gate has passed the leading one, so an
 * unknown enable has by then cost the flip-flop its state.
 */
function atSpeed(
  whole: Derivation,
  flipFlops: readonly Clocked[],
  ports: ReadonlySet<number>,
  edge: Edge,
  { isLoadKnown }: { isLoadKnown: boolean },
): Capture {
  const held = flipFlops.filter(({ clocking }) => !ports.has(clocking.port));
  const otherEdge = flipFlops.filter(
    ({ clocking, trails }) => ports.has(clocking.port) && trails !== (edge === "trailing"),
  );
  const mayBeUnknown = (gate: ClockGate): boolean => otherEdge.length > 0 || whole.isTainted(gate);
  const lostEarly = flipFlops.filter(
    ({ clocking, trails }) =>
      edge === "trailing" && trails && ports.has(clocking.port) && clocking.gates.some(mayBeUnknown),
  );
  const hidden = [...(isLoadKnown ? [] : otherEdge), ...lostEarly].map(({ net }) => net);
  const circuit = restricted(whole, { held, unobserved: otherEdge, hidden });
  return captureOf(whole, ports, edge, circuit);
}

/**
 * The last shift stops after its leading edge, and its trailing edge captures instead. A leading-edge cell then holds
 * the same as a trailing-edge one before it, clock gates are open for that shift, and clocked latches are shut.
 */
function trailingEdgeAlone(whole: Derivation, flipFlops: readonly Clocked[]): Capture {
  const { live, circuit, scan } = whole;
  const { access, trails } = live.plan;
  const netOf = flipFlopNets(live);
  const trailing = flipFlops.filter((each) => each.trails);
  const trailingNets = new Set(trailing.map(({ net }) => net));

  const chains = access.chains.map((chain, at) => {
    const positions = positionsOf(chain, ({ clocking }) => trails(clocking), true).map(({ stages }) => {
      const own = stages.filter(({ stage }) => trailingNets.has(netOf.get(stage.bit) ?? -1));
      return { stages: own.length > 0 ? own : stages };
    });
    return { ...scan.chains[at], halfShifted: describeCells(live.plan, positions, (bit) => netOf.get(bit)) };
  });
  const loaded = new Set(chains.flatMap(({ halfShifted }) => halfShifted.map(({ flipFlop }) => flipFlop)));
  const hidden = [
    ...flipFlops.map(({ net }) => net).filter((net) => !loaded.has(net)),
    ...whole.clockedLatches,
  ];

  // Every clock returns, so a flip-flop that reads another clock's trailing edge would race with it.
  const ports = new Set(trailing.map(({ clocking }) => clocking.port));
  const moved = new Map(
    [...ports].map((port) => [
      port,
      reachedFrom(
        circuit,
        trailing.filter(({ clocking }) => clocking.port !== port),
      ),
    ]),
  );
  const unobserved = flipFlops.filter(
    ({ net, clocking, trails }) =>
      !trails || clocking.gates.length > 0 || moved.get(clocking.port)?.[nextStateNet(circuit, net)],
  );
  return {
    name: "trailing-edges",
    circuit: restricted(whole, { unobserved, hidden }),
    scan: { ...scan, chains },
  };
}

function clockedFlipFlops({ live, circuit }: Derivation): Clocked[] {
  const { scanned, trails, access } = live.plan;
  if (access.chains.length === 0) return [];
  return [...scanned.values()].flatMap((clocking, at) =>
    clocking ? [{ net: circuit.inputCount + at, clocking, trails: trails(clocking) }] : [],
  );
}

/** Colours the clocks greedily, so that no flip-flop reads one of another clock of its group. */
function clockGroups(circuit: Circuit, flipFlops: readonly Clocked[]): Set<number>[] {
  const ports = [...new Set(flipFlops.map(({ clocking }) => clocking.port))];
  if (ports.length <= 1) return [new Set(ports)];

  const readersOf = new Map(
    ports.map((port) => {
      const reached = reachedFrom(
        circuit,
        flipFlops.filter(({ clocking }) => clocking.port === port),
      );
      return [
        port,
        new Set(
          flipFlops
            .filter(({ net }) => reached[nextStateNet(circuit, net)])
            .map(({ clocking }) => clocking.port),
        ),
      ];
    }),
  );
  const groups: Set<number>[] = [];
  for (const port of ports) {
    const fits = (group: Set<number>): boolean =>
      [...group].every((other) => !readersOf.get(port)?.has(other) && !readersOf.get(other)?.has(port));
    if (!groups.find(fits)?.add(port)) groups.push(new Set([port]));
  }
  return groups;
}

function reachedFrom({ netCount, fanin, pinGate }: Circuit, sources: readonly Clocked[]): Uint8Array {
  const reached = new Uint8Array(netCount);
  for (const { net } of sources) reached[net] = 1;
  fanin.forEach((net, pin) => (reached[pinGate[pin]] |= reached[net]));
  return reached;
}

interface Restrictions {
  readonly unobserved: readonly Clocked[];
  readonly held?: readonly Clocked[];
  /** Nets. */
  readonly hidden?: readonly number[];
}

function restricted(
  { circuit, spareUnknown }: Derivation,
  { unobserved, held = [], hidden = [] }: Restrictions,
): Circuit {
  if (unobserved.length + held.length + hidden.length === 0 || spareUnknown === undefined) return circuit;
  const endpointOf = (net: number): number => circuit.outputCount + net - circuit.inputCount;
  const changed = new Map([
    ...unobserved.map(({ net }) => [endpointOf(net), spareUnknown] as const),
    ...held.map(({ net }) => [endpointOf(net), net] as const),
  ]);
  return rewired(circuit, spareUnknown, new Set(hidden), (endpoint, net) => changed.get(endpoint) ?? net);
}

function captureOf(
  { live, scan }: Derivation,
  ports: ReadonlySet<number>,
  edge: Edge,
  circuit: Circuit,
): Capture {
  const pulsed = new Set([...ports].map((port) => live.plan.access.structure.portName(port)));
  const isIdle = ({ role, name }: ScanDesign["ports"][number]): boolean =>
    role === "clock" && pulsed.size > 0 && !pulsed.has(name);
  return {
    name: `${[...pulsed].join("+") || "main"}${edge === "trailing" ? ":trailing" : ""}`,
    circuit,
    scan: {
      ...scan,
      ports: scan.ports.map((port) => (isIdle(port) ? { ...port, role: "idle-clock" } : port)),
      ...(edge === "trailing" && { testedEdge: edge }),
    },
  };
}
