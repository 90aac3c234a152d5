// Insertion goes in four steps, each decided on the design as the step before left it:
// mend clocks, resets, latches and buses; replace what cannot be set; observe what cannot be seen; stitch.
import { checkedCount } from "@atspeed/circuit";
import { type FlatNetlist, flatten, type Netlist } from "@atspeed/design";
import { findProtocol } from "@atspeed/scan";
import { someOf } from "@atspeed/text";
import { Catalogue, GENERIC_CELLS } from "./cells/catalogue.js";
import { stitchChains } from "./chains.js";
import { Editor } from "./edit/editor.js";
import { guardBuses } from "./mend/buses.js";
import { mendClocks } from "./mend/clocks.js";
import { addControlPoints, standInForSharedPins } from "./mend/control.js";
import { DataFlow } from "./mend/data-flow.js";
import { openLatches } from "./mend/latches.js";
import { addObservePoints } from "./mend/observe.js";
import { mendResets } from "./mend/resets.js";
import { TestCells } from "./mend/test-cells.js";
import { type InsertOptions, matcher } from "./options.js";
import { differences } from "./prove.js";
import { type AddedPort, TestPins } from "./test-pins.js";
import { type View, viewOf } from "./view.js";
import type { Mend, Work } from "./work.js";

export interface Insertion {
  /** The design with scan, flattened. */
  readonly flat: FlatNetlist;
  /** Of the design as it was given. */
  readonly flipFlops: number;
  /** Flip-flops that were added, to set and observe what tests could not. */
  readonly testCells: number;
  /** The lengths of the chains that were added. */
  readonly chains: readonly number[];
  /** Flip-flops that got a multiplexer, as the libraries have no scan cell like them. */
  readonly multiplexed: number;
  readonly addedPorts: readonly AddedPort[];
  /** The inputs that must be 0 for the design to work as it did. That it then does is proved. */
  readonly zeroInputs: readonly string[];
  readonly mends: readonly Mend[];
  readonly areaBefore: number;
  readonly areaAfter: number;
}

/** Edits the netlist in place. If it throws, the netlist may be edited in part. */
export function insertScan(netlist: Netlist, options: InsertOptions = {}): Insertion {
  if (options.chains !== undefined) checkedCount("`chains`", options.chains, 1);
  const before = flatten(netlist, options);
  const fixed = { ...options, top: before.top.name };
  const work = startWork(before, options);
  const { editor, pins } = work;

  const originals = new Set(before.cells.map((_, instance) => before.instanceName(instance)));
  const ownIn =
    ({ flat }: View) =>
    (instance: number): boolean =>
      originals.has(flat.instanceName(instance));
  const view = (phase: "shift" | "capture" = "capture"): View => viewOf(netlist, fixed, pins, phase);

  let stitched = { lengths: [] as number[], multiplexed: 0 };
  let testCells = 0;
  if (needsScan(before, work)) {
    const given = view();
    const cells = new TestCells(editor, mendClocks(work, given));
    mendResets(work, given);
    openLatches(work, given, cells);
    guardBuses(work, given);
    if (pins.shared) standInForSharedPins(new DataFlow(work, view()), cells, ownIn(view()));

    addControlPoints(new DataFlow(work, view()), cells);
    const controlled = view();
    addObservePoints(new DataFlow(work, controlled), cells, ownIn(controlled));
    // Asked for now, so that the next view holds it.
    void pins.scanEnable;
    stitched = stitchChains(work, view("shift"), options.chains);
    testCells = cells.count;
  }
  if (editor.lacking.size > 0)
    work.warn(
      `the libraries have no cell for ${someOf([...editor.lacking])}, so gate primitives stand in. Map them before layout.`,
    );

  const after = flatten(netlist, fixed);
  const changed = differences(before, after, pins.zeroInputs);
  if (changed.length > 0)
    throw new Error(
      `scan insertion would change the design at ${someOf(changed)}. This is a bug in atspeed.`,
    );

  return {
    flat: after,
    flipFlops: before.cells.reduce(
      (sum, { states }) => sum + states.filter(({ kind }) => kind === "flip-flop").length,
      0,
    ),
    testCells,
    chains: stitched.lengths,
    multiplexed: stitched.multiplexed,
    addedPorts: pins.added,
    zeroInputs: pins.zeroInputs,
    mends: work.mends,
    areaBefore: before.area,
    areaAfter: after.area,
  };
}

function startWork(flat: FlatNetlist, options: InsertOptions): Work {
  const { libraries = [], dontUse, exclude = [], sharedPins, onWarning = (): void => {} } = options;
  const isUnmapped = libraries.length === 0 && flat.cells.some(({ origin }) => origin === "generic");
  const editor = new Editor(flat, new Catalogue(isUnmapped ? [GENERIC_CELLS] : libraries, matcher(dontUse)));

  const hasScanCells = flat.cells.some(({ states }) => states.some(({ scan }) => scan));
  const protocol = hasScanCells ? findProtocol(flat) : undefined;
  const working = protocol?.scanPaths().filter(({ works }) => works) ?? [];
  const scanned = new Set(
    working.flatMap(({ cells }) => cells.map(({ instance }) => flat.instanceName(instance))),
  );

  const storage = flat.cells.flatMap(({ states }, instance) =>
    states.length > 0 ? [flat.instanceName(instance)] : [],
  );
  for (const pattern of exclude) {
    if (!storage.some(matcher([pattern]))) onWarning(`\`exclude: ${pattern}\` matches no flip-flop.`);
  }
  const excluded = new Set(storage.filter(matcher(exclude)));

  return {
    editor,
    pins: new TestPins(editor, flat, working.length > 0 ? protocol!.scan.ports : [], sharedPins),
    isToScan: (instance) => !scanned.has(instance) && !excluded.has(instance),
    isScanned: (instance) => scanned.has(instance),
    clockPorts: new Set(),
    resetPorts: new Set(),
    mends: [],
    warn: onWarning,
  };
}

/** Logic with no storage is tested from its ports, and so is a design that is scanned already. */
function needsScan(flat: FlatNetlist, work: Work): boolean {
  return flat.cells.some(({ states, origin }, instance) => {
    if (origin === "box") return work.pins.existing.length === 0;
    return (
      states.some(({ kind }) => kind === "flip-flop" || work.pins.existing.length === 0) &&
      work.isToScan(flat.instanceName(instance))
    );
  });
}
