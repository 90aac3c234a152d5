// Test points are chosen for the transition faults that tests cannot detect. Random launches are simulated, 32 at a
// time, to learn which of these faults each possible point would show:
//
//   observe a net        the faults whose effect reaches the net, but goes no further
//   invert a flip-flop   those that reach an endpoint once that flip-flop launches the other value
//
// Points are then taken one by one, each time the one that shows the most faults not yet shown, per area.
import { type Circuit, type Random, seededRandom } from "@atspeed/circuit";
import { Catalogue } from "../cells/catalogue.js";
import { NETS_PER_CELL } from "../mend/test-cells.js";
import { type InsertOptions, matcher, type TestPoint } from "../options.js";
import { Launches, type LostFault } from "./launches.js";

interface PointChoice extends Pick<InsertOptions, "libraries" | "dontUse"> {
  readonly lost: readonly LostFault[];
  readonly most: number;
  /** Whether a net of the circuit is the design's own, and no test logic. */
  readonly isOwn: (net: string) => boolean;
}

const WORDS_OF_LAUNCHES = 32;
/** A point has faults of its own, some of which no test can show. It must win more than these. */
const OWN_LOSSES = { observe: 1, invert: 4 } as const;

interface Candidate extends TestPoint {
  /** Places in `lost`. */
  readonly shown: ReadonlySet<number>;
}

/** The best first. There are fewer than `most` if no further one would pay. */
export function chooseTestPoints(circuit: Circuit, choice: PointChoice): TestPoint[] {
  const areas = areasOf(choice);
  const candidates = candidatesIn(circuit, choice, seededRandom(1));
  const won = new Set<number>();
  const worth = ({ kind, shown }: Candidate): number =>
    ([...shown].filter((fault) => !won.has(fault)).length - OWN_LOSSES[kind]) / areas[kind];

  // A candidate's worth only falls, so one that still leads after it is brought up to date is the best.
  const queue = candidates.map((candidate) => ({ candidate, worth: worth(candidate) }));
  const chosen: TestPoint[] = [];
  while (chosen.length < choice.most) {
    const leader = queue.sort((a, b) => a.worth - b.worth).at(-1);
    if (!leader || leader.worth <= 0) break;

    const { kind, net, shown } = leader.candidate;
    const before = leader.worth;
    leader.worth = worth(leader.candidate);
    if (leader.worth < before) continue;

    chosen.push({ kind, net });
    for (const fault of shown) won.add(fault);
    queue.pop();
  }
  return chosen;
}

function candidatesIn(circuit: Circuit, { lost, isOwn }: PointChoice, random: Random): Candidate[] {
  const { inputCount, sourceCount, firstGate, netNames } = circuit;
  const allowed = netNames.map(isOwn);
  const shown = { observe: new Map<number, Set<number>>(), invert: new Map<number, Set<number>>() };
  const note = (kind: TestPoint["kind"], net: number, fault: number): void =>
    void shown[kind].set(net, (shown[kind].get(net) ?? new Set<number>()).add(fault));

  const placesAt = new Map<number, number[]>();
  lost.forEach((fault, place) => {
    const gate = fault.pin === undefined ? fault.net : circuit.pinGate[fault.pin];
    if (!placesAt.get(gate)?.push(place)) placesAt.set(gate, [place]);
  });

  const tryInverting = (launches: Launches, flipFlop: number): void =>
    launches.withInverted(flipFlop, (touched) => {
      for (const place of touched.flatMap((net) => placesAt.get(net) ?? [])) {
        if (shown.invert.get(flipFlop)?.has(place)) continue;
        if (launches.effectOf(lost[place]).isDetected) note("invert", flipFlop, place);
      }
    });

  for (let word = 0; word < WORDS_OF_LAUNCHES; word++) {
    const launches = new Launches(circuit, random);
    lost.forEach((fault, place) => {
      for (const net of launches.effectOf(fault).nets)
        if (net >= firstGate && allowed[net]) note("observe", net, place);
    });
    for (let net = inputCount; net < sourceCount; net++) if (allowed[net]) tryInverting(launches, net);
  }

  return (["observe", "invert"] as const).flatMap((kind) =>
    Array.from(shown[kind], ([net, faults]) => ({ kind, net: netNames[net], shown: faults })),
  );
}

/** A cell with no area counts as 1. A test cell is taken as a flip-flop and a multiplexer. */
function areasOf({ libraries = [], dontUse }: PointChoice): Record<TestPoint["kind"], number> {
  const catalogue = new Catalogue(libraries, matcher(dontUse));
  const [xor, and, mux, flipFlop] = [
    catalogue.gate("xor"),
    catalogue.gate("and"),
    catalogue.gate("mux"),
    catalogue.storage("flip-flop", false),
  ].map((choice) => choice?.cell.area || 1);
  return { observe: xor + (flipFlop + mux) / NETS_PER_CELL, invert: xor + and + flipFlop + mux };
}
