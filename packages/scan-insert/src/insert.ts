// Insertion goes in four steps, each decided on the design as the step before left it:
// mend clocks, resets, latches and buses; replace what cannot be set; observe what cannot be seen; stitch.
import { checkedCount } from "@atspeed/circuit";
import { type FlatNetlist, flatten, type Netlist } from "@atspeed/design";
import { findProtocol } from "@atspeed/scan";
import { quote, someOf } from "@atspeed/text";
import { Catalogue, GENERIC_CELLS } from "./cells/catalogue.js";
import { stitchChains } from "./chains.js";
import { ClockController } from "./clock-controller.js";
import { spellOutArrays } from "./edit/arrays.js";
import { Editor } from "./edit/editor.js";
import type { Signal } from "./edit/hierarchy.js";
import { defaultLaunchGroups, loadedEnable } from "./launch-groups.js";
import { guardBuses } from "./mend/buses.js";
import { addTestClock, bypassClocks, clockPortsOf, openGate } from "./mend/clocks.js";
import { addControlPoints, addInvertingPoints, standInForSharedPins } from "./mend/control.js";
import { DataFlow } from "./mend/data-flow.js";
import { alignEdges } from "./mend/edges.js";
import { openLatches } from "./mend/latches.js";
import { addObservePoints } from "./mend/observe.js";
import { quietenOutputs } from "./mend/outputs.js";
import { mendResets } from "./mend/resets.js";
import { TestCells } from "./mend/test-cells.js";
import { type InsertOptions, matcher, type TestPoint } from "./options.js";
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
  /** Groups of flip-flops that a test can keep shifting. */
  readonly launchGroups: number;
  /** The test cells that keep their value during a test, so that no path from them need be fast. */
  readonly steadyCells: readonly string[];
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
  if (options.launchGroups !== undefined) checkedCount("`launchGroups`", options.launchGroups, 0);
  const given = flatten(netlist, options);
  const before = spellOutArrays(given) ? flatten(netlist, options) : given;
  const fixed = { ...options, top: before.top.name };
  const work = startWork(before, options);
  const { editor, pins } = work;

  const added = needsScan(before, work) ? addScan(work, before, fixed) : NOTHING_ADDED;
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
    ...added,
    addedPorts: pins.added,
    zeroInputs: pins.zeroInputs,
    mends: work.mends,
    areaBefore: before.area,
    areaAfter: after.area,
  };
}

type Added = Pick<Insertion, "testCells" | "chains" | "multiplexed" | "launchGroups" | "steadyCells">;

const NOTHING_ADDED: Added = { testCells: 0, chains: [], multiplexed: 0, launchGroups: 0, steadyCells: [] };

function addScan(work: Work, before: FlatNetlist, options: InsertOptions): Added {
  const { editor, pins } = work;
  const view = (phase: "shift" | "capture" = "capture"): View => viewOf(before.netlist, options, pins, phase);
  const originals = new Set(before.cells.map((_, instance) => before.instanceName(instance)));
  const ownIn =
    ({ flat }: View) =>
    (instance: number): boolean =>
      originals.has(flat.instanceName(instance));

  const { given, testClock, controllers } = chooseClocks(work, view, options);
  const flipFlops = given.structure.flipFlops.filter(({ instance }) =>
    work.isToScan(given.flat.instanceName(instance)),
  );
  const launchGroups = Math.min(
    flipFlops.length,
    options.launchGroups ?? defaultLaunchGroups(flipFlops.length),
  );

  const gates = bypassClocks(work, given, testClock);
  const isBypassed = work.mends.some(({ kind }) => kind === "clock-bypassed");
  const cells = new TestCells(editor, testClock, alignEdges(work, isBypassed ? view() : given));
  const opensGates = gates.length > 0 && launchGroups > 0 ? loadedEnable(work, cells) : pins.scanEnable;
  for (const gate of gates) openGate(work, given, gate, opensGates);
  mendResets(work, given);
  openLatches(work, given, cells);
  guardBuses(work, given);
  if (pins.shared) {
    quietenOutputs(work, given);
    const mended = view();
    standInForSharedPins(new DataFlow(work, mended), cells, ownIn(mended));
  }

  addControlPoints(new DataFlow(work, view()), cells);
  if (options.testPoints?.length) {
    const known = view();
    addInvertingPoints(new DataFlow(work, known), cells, netsOfPoints(known.flat, options, "invert"));
  }
  const controlled = view();
  const toObserve = netsOfPoints(controlled.flat, options, "observe");
  addObservePoints(new DataFlow(work, controlled), cells, ownIn(controlled), toObserve);

  const groups = Array.from({ length: launchGroups }, () => loadedEnable(work, cells));
  // Asked for before the next view is taken, so that it holds it.
  void pins.scanEnable;
  const stitching = { wanted: options.chains, groups, steady: cells.steady };
  const { lengths, multiplexed } = stitchChains(work, view("shift"), stitching);
  for (const controller of controllers) controller.complete();
  return {
    testCells: cells.count,
    chains: lengths,
    multiplexed,
    launchGroups,
    steadyCells: [...cells.steady],
  };
}

/** The test clock is that of the most flip-flops. `given` is the design with its clock controllers. */
function chooseClocks(
  work: Work,
  view: () => View,
  { clockController }: InsertOptions,
): { given: View; testClock: Signal; controllers: ClockController[] } {
  const { pins, clockPorts } = work;
  const given = view();
  const ports = clockPortsOf(work, given);
  if (clockController && (ports.length === 0 || pins.existing.length > 0))
    throw given.flat.netlist.error(
      "a clock controller needs a design with a clock port and no chains yet",
      "Leave out `clockController`",
    );

  const controlled = clockController ? ports.slice(0, pins.shared ? 1 : undefined) : [];
  const controllers = controlled.map((port) => new ClockController(work, port));
  for (const port of [...ports, ...controllers.map(({ slowClock }) => slowClock)]) clockPorts.add(port);
  if (controllers.length > 0) return { given: view(), testClock: controllers[0].output, controllers };
  return {
    given,
    testClock: ports.length > 0 ? pins.port(ports[0]) : addTestClock(work, given),
    controllers,
  };
}

function netsOfPoints(
  flat: FlatNetlist,
  { testPoints = [] }: InsertOptions,
  kind: TestPoint["kind"],
): number[] {
  const wanted = testPoints.filter((point) => point.kind === kind);
  const nets = new Map(
    Array.from({ length: wanted.length > 0 ? flat.netCount : 0 }, (_, net) => [flat.netName(net), net]),
  );

  return wanted.map(({ net: name }) => {
    const net = nets.get(name);
    if (net !== undefined) return net;
    throw flat.netlist.error(
      `there is no net ${quote(name)} for a test point`,
      "Give its name at its driver",
    );
  });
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
