import { ChipSimulator } from "@atspeed/chip-sim";
import { decodeText } from "@atspeed/netlist-io";
import type { Comparison } from "../check/responses.js";
import type { PatternSet } from "../patterns/pattern-set.js";
import { CaptureReader } from "../replay/capture-reader.js";
import { WatchedChip } from "../replay/chip.js";
import { ControlledClocks } from "../replay/controlled-clocks.js";
import { Findings } from "../replay/findings.js";
import { Grouper, type ReplayedGroup } from "../replay/grouper.js";
import { withReleases } from "../replay/made-up-chip.js";
import { ShiftConditions } from "../replay/shifting.js";
import { TestFinder } from "../replay/test-finder.js";
import { Timeline } from "../replay/timeline.js";
import { pinsOf } from "../tester/pins.js";
import type { ResetTest } from "../tester/test-set.js";
import { scanWiring, type TestedDesign } from "../tester/wiring.js";
import { blocksOfStil } from "./program.js";
import type { StilRun } from "./run-builder.js";
import { checkIsStil } from "./syntax.js";

/** `pairs` and `lines` are the tests of the design's own circuit. */
export interface StilPatterns extends PatternSet {
  /** The tests of every capture. */
  readonly groups: readonly ReplayedGroup[];
  /** Tests that give no pair, such as a chain test: they capture nothing, or pulse a reset. */
  readonly ungraded: number;
  /** Those of them that only pulse a reset. */
  readonly resetTests: readonly ResetTest[];
  /** Both values are shifted through every chain and compared, with no capture. */
  readonly chainTest: boolean;
  /** Over all pairs, the known values at endpoints that the file does not compare. */
  readonly masked: number;
  readonly comparison: Comparison;
}

export interface StilOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
  /** The captures of the chip whose tests are wanted. By default, the design alone. */
  readonly captures?: readonly TestedDesign[];
  /** Further ones, for single vectors only. Of captures that suit a test equally, it goes to the first, these leading. */
  readonly staticCaptures?: readonly TestedDesign[];
  /** An `AbortSignal`. */
  readonly signal?: { throwIfAborted(): void };
}

/**
 * Replays a file's cycles on the chip, and compares every expected value. The last two vectors of each test are read
 * off the simulation as a pair. How a test launches is in the file, so the pairs need not obey one test mode.
 */
export function parseStil(
  source: string | Uint8Array,
  design: TestedDesign,
  { file, onWarning, captures: general = [design], staticCaptures = [], signal }: StilOptions = {},
): StilPatterns {
  const text = decodeText(source, { file });
  checkIsStil(text, file);

  const captures = [...new Set([...staticCaptures, ...general])];
  const wirings = new Map([design, ...captures].map((capture) => [capture, scanWiring(capture)]));
  const wiring = wirings.get(design)!;
  const pins = pinsOf([...wirings.values()]);
  const chip = new WatchedChip(design, captures);

  const timeline = new Timeline(pins);
  const controlled = new ControlledClocks(pins);
  const findings = new Findings(pins, timeline, file);
  const readers = captures.map(
    (capture) => new CaptureReader(capture, wirings.get(capture)!, chip, !general.includes(capture)),
  );
  const grouper = new Grouper(readers, ({ line }, reason) => findings.notGraded(line, reason));
  const conditions = new ShiftConditions(pins, wirings, timeline);
  const finder = new TestFinder(pins, wiring.chains, timeline, conditions, findings, (test) =>
    grouper.add(test),
  );

  const blocks = blocksOfStil(text, wiring, file);
  new ChipSimulator(chip.flat).replay(chip.isMadeUp ? withReleases(blocks, wiring) : blocks, {
    watch: { nets: chip.nets, when: (run: StilRun) => (run.inShiftBlock ? undefined : "events") },
    onRun: (values) => timeline.follow(controlled.retold(values), finder),
    signal,
  });
  finder.finish();
  const groups = grouper.finish();
  for (const warning of findings.warnings) onWarning?.(warning);

  const own = grouper.graded.flatMap(
    (all) => all.find(({ capture }) => capture.circuit === design.circuit) ?? [],
  );
  return {
    pairs: own.map(({ pair }) => pair),
    lines: own.map(({ line }) => line),
    groups,
    ungraded: findings.ungraded + finder.chainTests,
    resetTests: grouper.resetTests,
    chainTest: finder.hasChainTest,
    masked: grouper.graded.reduce((sum, [{ unobserved }]) => sum + unobserved.length, 0),
    comparison: findings.comparison,
  };
}
