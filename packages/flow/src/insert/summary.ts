import type { Protocol } from "@atspeed/scan";
import type { Insertion } from "@atspeed/scan-insert";
import { someOf } from "@atspeed/netlist-io";
import { asWritten, percent, type Summary } from "../job/summary.js";

interface Figures extends Omit<Insertion, "flat"> {
  readonly protocol: Protocol;
  /** Of the design's own flip-flops. */
  readonly scanned: number;
}

const MENDS: Record<Insertion["mends"][number]["kind"], string> = {
  "clock-bypassed": "Clocks bypassed",
  "clock-gate-opened": "Clock gates opened for shift",
  "edge-turned": "Clock edges turned over",
  "reset-bypassed": "Resets bypassed",
  "latch-opened": "Latches held open",
  "latch-data-varied": "Latches given varied data",
  "bus-guarded": "Buses guarded for shift",
  "clock-as-data-replaced": "Clocks replaced as data",
  "unknown-replaced": "Unknown nets replaced",
  "loop-cut": "Loops cut",
  "net-observed": "Nets observed",
  "output-quietened": "Outputs held at 0 and observed inside",
  "clock-controlled": "Clock controllers",
  "test-point": "Test points",
  "lock-up-latch": "Lock-up latches",
};

export function summaryOf(figures: Figures, reword = asWritten): Summary {
  const { protocol, flipFlops, scanned, testCells, multiplexed, addedPorts, zeroInputs, mends } = figures;
  const [areaBefore, areaAfter] = [figures.areaBefore, figures.areaAfter].map((area) =>
    Number(area.toPrecision(10)),
  );
  const { top, chains } = protocol.scan;

  const mended = Object.entries(MENDS).flatMap(([kind, words]) => {
    const places = mends.filter((mend) => mend.kind === kind).map(({ at }) => at);
    return places.length > 0 ? [[words, places.length, places[0] + (places.length > 1 ? ", …" : "")]] : [];
  });
  const lengths = chains.map(({ cells }) => cells.length);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const growth =
    areaBefore > 0
      ? `${areaBefore.toFixed(1)} to ${areaAfter.toFixed(1)}, ${percent(areaAfter / areaBefore - 1)} more`
      : undefined;

  return {
    json: {
      circuit: top,
      flipFlops,
      scanned,
      testCells,
      multiplexed,
      launchGroups: figures.launchGroups,
      chains: chains.length,
      chainLengths: lengths,
      addedPorts,
      zeroInputs,
      mends,
      areaBefore,
      areaAfter,
    },
    rows: [
      ["Circuit", top],
      ["Flip-flops", flipFlops],
      ["  scanned", scanned],
      ["  through a multiplexer", multiplexed || undefined],
      ["Test cells added", testCells || undefined],
      [
        "Chains",
        chains.length > 0
          ? `${chains.length}, of at most ${longest} cells`
          : "none: the ports reach all the logic",
      ],
      ["  from and to", someOf(chains.map(({ scanIn, scanOut }) => `${scanIn} to ${scanOut}`)) || undefined],
      ["Launch groups", figures.launchGroups || undefined],
      ["Ports added", someOf(addedPorts.map(({ name }) => name)) || "none"],
      ["Area", growth],
      ["Proved unchanged", zeroInputs.length > 0 ? `with ${someOf(zeroInputs)} at 0` : "yes"],
    ],
    tables: [
      ...(mended.length > 0 ? [{ columns: ["Mended", "Count", "At"], rows: mended }] : []),
      reword(
        "Next: `generateTests` on the new netlist, with `model: stuck-at` and then `model: transition`.",
      ),
    ],
  };
}
