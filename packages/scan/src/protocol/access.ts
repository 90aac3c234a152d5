// Finds how a chip shifts: the ports to hold, the scan enables among them, the set-up and the chains.
import { NONE } from "@atspeed/design";
import { input } from "@atspeed/design/logic";
import type { ScanStatus } from "../scan-design.js";
import {
  flipFlopsOnChains,
  missingFrom,
  type Shifting,
  type Stage,
  type TracedChain,
  traceShifting,
} from "./chains.js";
import { Clocks } from "./clocks.js";
import {
  type Controls,
  givenControls,
  hasScanEnable,
  holdForShift,
  holdResets,
  holdScanEnables,
  modeOf,
} from "./controls.js";
import { Mode } from "./mode.js";
import { namedInputs, type ScanOptions } from "./options.js";
import { stillOscillators } from "./oscillators.js";
import { hasCommonSelect } from "./proposals.js";
import { capturesLogic, leavesChain, withResetsFound, withScanEnablesFound } from "./roles.js";
import { searchHeldPorts } from "./search.js";
import { NOTHING_SETTLED, settle, type Settled } from "./setup.js";
import { SetupCycles } from "./setup-cycles.js";
import { Shields } from "./shields.js";
import type { Bit, Structure } from "./structure.js";

/** Without scan cells, a design has scan if this share of its flip-flops shift, and this share capture logic too. */
const LEAST_SHARE = { shifting: 0.9, capturing: 0.5 } as const;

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
  /** What shifts under `controls`. Absent where there was no scan to trace. */
  readonly shifting?: Shifting;
  /** The same under the ports with which the broken chains come nearest to working. */
  readonly nearest?: Shifting;
}

type Traced = Required<Pick<Access, "controls" | "settled" | "chains" | "shifting" | "nearest">>;

const SCAN_ENABLE_NAME = /^scan_?en(able)?$/i;

/** Where the search finds no chain, a port with the name of a scan enable is tried as one. */
export function findAccess(structure: Structure, options: ScanOptions): Access {
  const unaided = accessUnder(structure, options);
  const named = [...structure.portOn.values()].find(({ name }) => SCAN_ENABLE_NAME.test(name));
  if (!named || unaided.status !== "none" || options.assumeFullScan || unaided.controls.has(named.net))
    return unaided;

  const hinted = accessUnder(structure, { ...options, scanEnables: new Map([[named.name, 1]]) });
  const onChains = flipFlopsOnChains(hinted.chains) + hinted.settled.levels.size;
  return onChains >= LEAST_SHARE.shifting * structure.flipFlops.length && hinted.chains.length > 0
    ? hinted
    : unaided;
}

function accessUnder(structure: Structure, options: ScanOptions): Access {
  const { hasScanCells, flipFlops } = structure;
  const given = givenControls(structure, options);
  const isNamed = hasScanEnable(given);
  const implied = holdResets(structure, isNamed || !hasScanCells ? given : holdScanEnables(structure, given));
  const start = hasScanCells || isNamed ? holdForShift(structure, implied) : implied;

  const mayShift = (): boolean =>
    isNamed || hasScanCells || (flipFlops.length > 1 && hasCommonSelect(modeOf(structure, start, "capture")));
  const traced = !options.assumeFullScan && mayShift() ? trace(structure, start, options) : undefined;
  if (traced?.chains.length && (isNamed || isScanByDesign(structure, traced)))
    return {
      structure,
      options,
      status: "chains",
      ...traced,
      ...stillOscillators(structure, traced.controls),
    };

  const unchained = { structure, options, settled: NOTHING_SETTLED, stilled: [], chains: [] };
  const isMeantForScan = isNamed || (hasScanCells && scanCellsAreForScan(structure));
  if (!isMeantForScan)
    return { ...unchained, status: "none", controls: hasScanCells ? holdResets(structure, given) : implied };

  const controls = hasScanEnable(start) ? start : implied;
  return { ...unchained, status: "broken", controls, shifting: traced?.shifting, nearest: traced?.nearest };
}

/** The flip-flops that should be on a chain and are not. Beside working chains, only scan cells should. */
export function offChain({ structure, status, chains, nearest }: Access): Bit[] {
  if (!nearest || (status === "chains" && !structure.hasScanCells)) return [];
  return missingFrom({ ...nearest, chains });
}

function trace(structure: Structure, start: Controls, options: ScanOptions): Traced {
  const allowed = namedInputs(structure, options.clocks);
  const given = givenControls(structure, options);
  const cycles = new SetupCycles(structure, options);
  const shiftingUnder = (controls: Controls): Shifting => {
    const settled = settle(structure, controls, cycles.settled(controls), allowed);
    return traceShifting(
      new Clocks(modeOf(structure, controls, "shift", settled.levels), allowed),
      settled,
      options,
    );
  };

  const { best, nearest } = searchHeldPorts(start, shiftingUnder, cycles.portsToHold(start));
  const shields = new Shields(best.shifting);
  const withEnables = withScanEnablesFound(best, given, { trace: shiftingUnder, shields });
  const shifting = withEnables === best.controls ? best.shifting : shiftingUnder(withEnables);
  const controls = shields.hold(withResetsFound(structure, withEnables, given));
  const { settled } = shifting;

  // A pipeline from an input to an output shifts too, whatever scan enable is.
  const capture = modeOf(structure, controls, "capture", settled.levels);
  const chains = shifting.chains.filter(({ stages }) => stages.some((stage) => leavesChain(stage, capture)));
  return { controls, settled, chains, shifting, nearest };
}

/** Held ports can make a wire of ordinary logic too, as of a shift register with an enable. That is no scan. */
function isScanByDesign(structure: Structure, { chains, shifting, controls, settled }: Traced): boolean {
  const stages = chains.flatMap((chain) => chain.stages);
  const shiftsAsScanCell = ({ bit: { instance, state } }: Stage): boolean =>
    !!state.scan &&
    shifting.clocks.mode.valueOf(instance, input(state.scan.enablePin)) === state.scan.shiftsAt;
  if (stages.some(shiftsAsScanCell)) return true;

  const capture = modeOf(structure, controls, "capture", settled.levels);
  const capturing = stages.filter((stage) => capturesLogic(stage, capture));
  const { length } = structure.flipFlops.filter(({ node }) => !settled.levels.has(node));
  return (
    flipFlopsOnChains(chains) >= LEAST_SHARE.shifting * length &&
    capturing.length >= LEAST_SHARE.capturing * length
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
