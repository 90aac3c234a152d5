// What path tests achieve gate by gate, which says more of a large design than any share of its paths.
import { type LengthsThrough, smallDelayCoverage } from "@atspeed/atpg-pdf";
import { endpointsNearUnknowns } from "../../faults/blocked.js";
import type { Request } from "../../faults/model.js";
import { percent, type Summary, withSeparators } from "../../job/summary.js";
import { masksFor } from "../../timing/masks.js";

type Statuses = Record<"tested" | "untestable" | "blocked" | "aborted", bigint>;

/** Per net, 1 if it leads to an endpoint that an unknown value or the timing may spoil. */
function netsBeforeBlockages(request: Request): Uint8Array {
  const { chip, mode } = request;
  const { netCount, fanin, pinGate, endpoints } = chip.circuit;
  const atRisk = masksFor(chip, chip.circuit, mode.launch ?? "enhanced")?.atRisk() ?? [];
  const marks = new Uint8Array(netCount);

  for (const endpoint of [...atRisk, ...(chip.protocol ? endpointsNearUnknowns(request) : [])])
    marks[endpoints[endpoint]] = 1;
  for (let pin = fanin.length - 1; pin >= 0; pin--) marks[fanin[pin]] |= marks[pinGate[pin]];
  return marks;
}

function statusesOf(
  { tested, longest, bounds }: LengthsThrough,
  mayBeBlocked: (at: number) => boolean,
): Statuses {
  const counts = { tested: 0n, untestable: 0n, blocked: 0n, aborted: 0n };
  tested.forEach((length, at) => {
    const isDecided = bounds[at] === -Infinity || longest[at] > -Infinity;
    if (length > -Infinity) counts.tested++;
    else if (isDecided && mayBeBlocked(at)) counts.blocked++;
    else counts[bounds[at] === -Infinity ? "untestable" : "aborted"]++;
  });
  return counts;
}

function inWords({ tested, ...others }: Statuses): string {
  const rest = Object.entries(others).flatMap(([status, count]) =>
    count > 0n ? `${withSeparators(count)} ${status}` : [],
  );
  return [`${withSeparators(tested)} tested`, ...rest].join(", ");
}

function part({ tested, longest, bounds }: LengthsThrough, from: number, to?: number): LengthsThrough {
  return {
    tested: tested.subarray(from, to),
    longest: longest.subarray(from, to),
    bounds: bounds.subarray(from, to),
  };
}

/** The lengths through the gates alone. */
export function throughGates({ chip: { circuit } }: Request, lengths: LengthsThrough): LengthsThrough {
  return part(lengths, 0, circuit.netCount - circuit.firstGate);
}

/** With `isSought`, each gate and endpoint had a search, and so has a status. */
export function gateSummary(
  request: Request,
  lengths: LengthsThrough,
  isSought: boolean,
): Required<Omit<Summary, "tables">> {
  const { circuit, period, delays } = request.chip;
  const ofGates = throughGates(request, lengths);
  const smallDelays = smallDelayCoverage(ofGates);

  const marks = isSought ? netsBeforeBlockages(request) : undefined;
  const gates = marks && statusesOf(ofGates, (at) => marks[circuit.firstGate + at] === 1);
  const endpoints =
    marks && statusesOf(part(lengths, ofGates.tested.length), (at) => marks[circuit.endpoints[at]] === 1);

  // Both means are over the tested gates.
  const places = [...ofGates.tested.keys()].filter((at) => ofGates.tested[at] > -Infinity);
  const meanOf = (each: Float64Array): number =>
    places.reduce((sum, at) => sum + each[at], 0) / places.length;
  const [tested, bound] = [ofGates.tested, ofGates.bounds].map(meanOf);
  const shown = (length: number): number =>
    Number((period === undefined ? length : period - length).toFixed(4));
  const means = places.length > 0 ? { tested: shown(tested), bound: shown(bound) } : undefined;
  const quantity = `Mean ${period === undefined ? "length" : "slack"} tested, ${delays ? "ns" : "gates"}`;

  return {
    json: { gates, endpoints, smallDelays, [period === undefined ? "meanLength" : "meanSlack"]: means },
    rows: [
      ["Gates", gates ? inWords(gates) : `${withSeparators(BigInt(places.length))} tested`],
      ["Endpoints", endpoints && inWords(endpoints)],
      [quantity, means?.tested],
      [period === undefined ? "  the most possible" : "  the least possible", means?.bound],
      [
        "Small-delay coverage",
        smallDelays.coverage === smallDelays.provedCoverage ? undefined : percent(smallDelays.coverage),
      ],
      [
        smallDelays.coverage === smallDelays.provedCoverage ? "Small-delay coverage" : "  proved",
        percent(smallDelays.provedCoverage),
      ],
    ],
  };
}
