// Finds how a chip shifts: the ports to hold, the scan enables among them, the set-up and the chains.
import { NONE } from "@atspeed/design";
import { input } from "@atspeed/design/logic";
import type { ScanStatus } from "../scan-design.js";
import { type Shifting, type Stage, type TracedChain, traceShifting } from "./chains.js";
import { Clocks } from "./clocks.js";
import {
  type Controls,
  givenControls,
  hasScanEnable,
  holdForShift,
  holdResets,
  holdScanEnables,
  levelsOf,
} from "./controls.js";
import { type Levels, Mode, sameWire } from "./mode.js";
import { namedInputs, type ScanOptions } from "./options.js";
import { stillOscillators } from "./oscillators.js";
import {
  flipFlopsOnChains,
  hasCommonSelect,
  isBetter,
  LEAST_SHARE_WITHOUT_SCAN_CELLS,
  searchHeldPorts,
} from "./search.js";
import { NOTHING_SETTLED, settle, type Settled } from "./setup.js";
import { settledByCycles } from "./setup-cycles.js";
import type { Bit, Structure } from "./structure.js";

export interface Access {
  readonly structure: Structure;
  readonly options: ScanOptions;
  readonly status: ScanStatus;
  /** Without the clocks. */
  readonly controls: Controls;
  readonly settled: Settled;
  /** The nets on loops that the held ports keep constant. */
  readonly stilled: readonly number[];
  /** Empty unless the status is `chains`. */
  readonly chains: readonly TracedChain[];
  /** How far the tracing came. Absent where there was no scan to trace. */
  readonly shifting?: Shifting;
}

export function findAccess(structure: Structure, options: ScanOptions): Access {
  const given = givenControls(structure, options);
  const isNamed = hasScanEnable(given);
  const hasScanCells = structure.flipFlops.some(({ state }) => state.scan);
  const implied = holdResets(structure, isNamed || !hasScanCells ? given : holdScanEnables(structure, given));
  const start = hasScanCells || isNamed ? holdForShift(structure, implied) : implied;

  const mayShift =
    isNamed ||
    hasScanCells ||
    (structure.flipFlops.length > 1 && hasCommonSelect(modeOf(structure, start, "capture")));
  const found = mayShift && !options.assumeFullScan ? trace(structure, start, options) : undefined;
  if (found && found.chains.length > 0 && (isNamed || isScanByDesign(structure, found))) {
    return { structure, options, status: "chains", ...found, ...stillOscillators(structure, found.controls) };
  }

  const unchained = { structure, options, settled: NOTHING_SETTLED, stilled: [], chains: [] };
  const isMeantForScan = isNamed || (hasScanCells && scanCellsAreForScan(structure));
  if (!isMeantForScan) return { ...unchained, status: "none", controls: holdResets(structure, given) };
  return {
    ...unchained,
    status: "broken",
    controls: hasScanEnable(start) ? start : implied,
    shifting: found?.shifting,
  };
}

export function modeOf(
  structure: Structure,
  controls: Controls,
  phase: "shift" | "capture",
  settled: Levels = new Map(),
): Mode {
  return new Mode(structure, new Map([...levelsOf(controls, phase), ...settled]));
}

/** Whether a stage takes something else than the cell before it in this mode. */
export function leavesChain({ bit, feed }: Stage, capture: Mode): boolean {
  return !sameWire(capture.trace(bit.instance, bit.state.data), feed);
}

/** The flip-flops that should be on a chain and are not: scan cells, or all if there are neither those nor a chain. */
export function offChain({ structure, chains, status, settled, options }: Access): Bit[] {
  if (status === "none" || options.assumeFullScan) return [];

  const onChain = new Set(chains.flatMap(({ stages }) => stages.map(({ bit }) => bit)));
  const scanCells = structure.flipFlops.filter(({ state }) => state.scan);
  const expected = scanCells.length > 0 || status === "chains" ? scanCells : structure.flipFlops;
  return expected.filter((bit) => !onChain.has(bit) && !settled.levels.has(bit.node));
}

function trace(
  structure: Structure,
  start: Controls,
  options: ScanOptions,
): Pick<Access, "controls" | "settled" | "chains" | "shifting"> {
  const allowed = namedInputs(structure, options.clocks);
  const bySetup = settledByCycles(structure, start, options);
  const trial = (controls: Controls): Shifting => {
    const { levels } = settle(structure, controls, bySetup, allowed);
    return traceShifting(new Clocks(modeOf(structure, controls, "shift", levels), allowed), options);
  };

  const held = searchHeldPorts(start, trial);
  const controls = chooseScanEnables(structure, held, trial(held).chains, options);
  const settled = settle(structure, controls, bySetup, allowed);
  const shifting = trial(controls);

  // A pipeline from an input to an output shifts too, whatever scan enable is.
  const capture = modeOf(structure, controls, "capture", settled.levels);
  const chains = shifting.chains.filter(({ stages }) => stages.some((stage) => leavesChain(stage, capture)));
  return { controls, settled, chains, shifting };
}

/**
 * Where cells still shift during capture, one of the ports that were found must be a scan enable: the one that frees
 * the most cells and leaves them their clocks. Of two equal ones, the test mode is the one that selects the scan outputs.
 */
function chooseScanEnables(
  structure: Structure,
  held: Controls,
  chains: readonly TracedChain[],
  options: ScanOptions,
): Controls {
  const stages = chains.flatMap((chain) => chain.stages);
  const scoreOf = (controls: Controls): number[] => {
    const capture = modeOf(structure, controls, "capture");
    const clocks = new Clocks(capture);
    const freed = stages.filter(
      (stage) => leavesChain(stage, capture) && clocks.of(stage.bit) && capture.isUnforced(stage.bit),
    );
    const shown = chains.filter(
      (chain) => capture.origin(chain.scanOut.net).node === chain.stages.at(-1)?.bit.node,
    );
    return [freed.length, shown.length];
  };

  const named = givenControls(structure, options);
  const found = [...held].filter(([net, { role }]) => role === "held" && !named.has(net));
  if (found.length === 0 || hasScanEnable(named)) return held;

  let best = { controls: held, score: scoreOf(held) };
  for (let from; from !== best;) {
    from = best;
    for (const [net, { value }] of found) {
      const controls = new Map(from.controls).set(net, { role: "scan-enable", value: value ? 0 : 1 });
      const score = scoreOf(controls);
      if (score[0] > from.score[0] && isBetter(score, best.score)) best = { controls, score };
    }
  }
  return best.controls;
}

/** Held ports can make a wire of ordinary logic too. That is no scan, unless nearly all flip-flops then shift. */
function isScanByDesign({ flipFlops }: Structure, found: Pick<Access, "chains" | "shifting">): boolean {
  const shiftsAsScanCell = ({ bit: { instance, state } }: Stage): boolean =>
    !!state.scan &&
    found.shifting?.clocks.mode.valueOf(instance, input(state.scan.enablePin)) === state.scan.shiftsAt;
  return (
    found.chains.some(({ stages }) => stages.some(shiftsAsScanCell)) ||
    flipFlopsOnChains(found) >= LEAST_SHARE_WITHOUT_SCAN_CELLS * flipFlops.length
  );
}

/** Synthesis may use a scan cell as a multiplexer with a flip-flop. Such cells are few, fully wired, and not in a row. */
function scanCellsAreForScan(structure: Structure): boolean {
  const { flat, flipFlops } = structure;
  const free = new Mode(structure, new Map());
  let [cells, linked] = [0, 0];

  for (const { instance, state } of flipFlops) {
    if (!state.scan) continue;
    const [enable, scanIn] = [state.scan.enablePin, state.scan.inPin].map((pin) => flat.netOn(instance, pin));
    if (enable === NONE || scanIn === NONE || free.levelOf(enable) !== undefined) return true;

    const before = structure.bitAt(free.origin(scanIn).node);
    cells++;
    if (before?.state.scan && before.instance !== instance && free.isPort(free.origin(enable).node)) linked++;
  }
  return 2 * cells >= flipFlops.length || 2 * linked >= cells;
}
