// A test set as a tester applies it. STIL, the testbench and the `Program` are spellings of this one value.
import { InputError, type Pair } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { type AppliedTest, chainTest, groupTests, resetTest, type UnlabelledTest } from "./applied-tests.js";
import { Layout } from "./layout.js";
import { type Pins, pinsOf, type SetupVector, setupVectors } from "./pins.js";
import { type Procedure, type ProcedureKind, procedureOf } from "./procedures.js";
import type { TestGroup, TestSet } from "./test-set.js";
import { type Timing, timingOf, type TimingOptions } from "./timing.js";
import { type Chain, scanWiring, type TestedDesign, type Wiring } from "./wiring.js";

/**
 * The set-up cycles, then each test: a slow cycle that prepares to shift, the shifts, and its procedure. A test is
 * unloaded by the shifts that load the next one.
 */
export interface ScanProgram {
  readonly set: TestSet;
  readonly timing: Timing;
  readonly pins: Pins;
  readonly chains: readonly Chain[];
  /** In every load. */
  readonly shifts: number;
  readonly setup: readonly SetupVector[];
  readonly procedures: readonly Procedure[];
  /** Given even if the set does not ask for it. */
  readonly chainTest: readonly AppliedTest[];
  /** Without the chain test. */
  readonly patternCount: number;
  pattern(index: number): AppliedTest;
  /** The chain test if the set asks for it, then the patterns. Each is worked out when it is drawn. */
  tests(): Generator<AppliedTest, void>;
}

/** Some consecutive patterns. */
interface Stretch {
  readonly count: number;
  readonly tests: (from: number, to: number) => Iterable<UnlabelledTest>;
}

function checkLaunch({ launch }: TestGroup, { chains }: Wiring): void {
  if (chains.length > 0 && launch === "enhanced") {
    throw new InputError(
      "a scan chain cannot launch an arbitrary second vector",
      "Use --launch capture or --launch shift",
    );
  }

  const shared = chains.find(({ scanIn }) => scanIn.source !== undefined);
  if (shared && launch === "shift") {
    const problem = `the scan input ${quote(shared.scanIn.name)} also feeds logic, so a shift cannot launch freely`;
    throw new InputError(problem, "Use --launch capture");
  }
}

/** The tester does not know when a controller's pulses come, so it can change nothing between them. */
function checkForControllers(
  { capture, launch, inputLaunch, pairs }: TestGroup,
  { controllers }: Wiring,
): void {
  if (!controllers?.length || launch === "static") return;
  const changesInputs = ({ v1, v2 }: Pair): boolean =>
    v1.subarray(0, capture.circuit.inputCount).some((value, input) => value !== v2[input]);
  if (launch === "capture" && !inputLaunch && !pairs.some(changesInputs)) return;

  const { trigger } = capture.scan!.clockControllers![0];
  const level = capture.scan!.ports.find(({ name }) => name === trigger)!.value;
  throw new InputError(
    "through a clock controller, tests launch by capture alone, and with their inputs held",
    `Generate them so, or give \`ties: ${trigger}=${level}\` for a tester that is fast itself`,
  );
}

function shiftsOf(wirings: readonly Wiring[]): number {
  return wirings
    .flatMap(({ chains }) => chains)
    .reduce((most, { cells, halfShifted = [] }) => Math.max(most, cells.length, halfShifted.length), 0);
}

/** Makes each capture's procedures as they are asked for, once each and under names of their own. */
class Procedures {
  readonly #made = new Map<string, Procedure>();

  constructor(
    private readonly pins: Pins,
    private readonly wirings: ReadonlyMap<TestedDesign, Wiring>,
  ) {}

  get all(): Procedure[] {
    return [...this.#made.values()];
  }

  of(capture: TestedDesign, kind: ProcedureKind): Procedure {
    const { pins, wirings } = this;
    const number = [...wirings.keys()].indexOf(capture) + 1;
    const words = (capture.name ?? "").match(/[A-Za-z0-9]+/g) ?? [];
    const name = [kind, ...(wirings.size > 1 ? [number, ...words.slice(0, 8)] : ["test"])].join("_");

    const procedure =
      this.#made.get(name) ?? procedureOf(name, kind, pins, wirings.get(capture)!, capture.scan?.testedEdge);
    this.#made.set(name, procedure);
    return procedure;
  }
}

/** Throws an `InputError` if a tester could not apply such tests, even where a group has no pairs yet. */
export function scanProgram(set: TestSet, options: TimingOptions = {}): ScanProgram {
  const { groups, resetTests = [] } = set;
  if (groups.length === 0) throw new RangeError("a test set needs a group, if only an empty one");

  const captures = new Set([...groups, ...resetTests].map(({ capture }) => capture));
  const wirings = new Map([...captures].map((capture) => [capture, scanWiring(capture)]));
  const [{ chains }] = wirings.values();
  const pins = pinsOf([...wirings.values()]);
  const shifts = shiftsOf([...wirings.values()]);
  const procedures = new Procedures(pins, wirings);
  const layoutOf = (capture: TestedDesign): Layout =>
    new Layout(capture.circuit, wirings.get(capture)!, pins, shifts);

  const stretches = groups.map((group): Stretch => {
    const { capture, launch, inputLaunch, pairs } = group;
    const layout = layoutOf(capture);
    checkLaunch(group, layout.wiring);
    checkForControllers(group, layout.wiring);

    const clocked = procedures.of(capture, launch === "static" ? "static" : "launch");
    const unclocked = inputLaunch && launch !== "static" ? procedures.of(capture, "input_launch") : clocked;
    return {
      count: pairs.length,
      tests: (from, to) => groupTests(group, pairs.slice(from, to), layout, { clocked, unclocked }),
    };
  });
  for (const test of resetTests) {
    const applied = resetTest(test, pins, layoutOf(test.capture), procedures.of(test.capture, "reset"));
    stretches.push({ count: 1, tests: () => [applied] });
  }

  function* patterns(from: number, to: number): Generator<AppliedTest, void> {
    let [start, index] = [0, from];
    for (const { count, tests } of stretches) {
      if (index < Math.min(to, start + count))
        for (const test of tests(index - start, to - start)) yield { ...test, label: `pattern ${index++}` };
      start += count;
    }
  }

  const patternCount = stretches.reduce((sum, { count }) => sum + count, 0);
  const throughChains = chainTest(chains, shifts);
  return {
    set,
    timing: timingOf(options),
    pins,
    chains,
    shifts,
    setup: setupVectors(pins, groups[0].capture.scan?.setup ?? []),
    procedures: procedures.all,
    chainTest: throughChains,
    patternCount,
    pattern(index) {
      if (!(index >= 0 && index < patternCount)) throw new RangeError(`there is no pattern ${index}`);
      const [test] = patterns(index, index + 1);
      return test;
    },
    *tests() {
      if (set.chainTest) yield* throughChains;
      yield* patterns(0, patternCount);
    },
  };
}
