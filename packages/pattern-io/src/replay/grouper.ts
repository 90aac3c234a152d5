// Sorts the tests of a replay by the captures that they are tests of.
import { type Circuit, type Pair, X } from "@atspeed/circuit";
import { withResponses } from "../check/settle.js";
import type { ResetTest, TestGroup } from "../tester/test-set.js";
import type { TestedDesign } from "../tester/wiring.js";
import type { CaptureReader, Observation, Reading } from "./capture-reader.js";
import type { Findings } from "./findings.js";
import type { FoundTest } from "./test-finder.js";

/** Tests that were read from a replay. An endpoint is `unobserved` if any of them leaves a known value there unchecked. */
export interface ReplayedGroup extends TestGroup {
  readonly lines: readonly number[];
  /** These tests also stand in another group, as tests of a circuit with other sources. */
  readonly isRepeat: boolean;
}

/** A stretch of a file's tests. `pairs` and `lines` are those of the design's own circuit. */
export interface SortedTests {
  readonly pairs: Pair[];
  readonly lines: number[];
  readonly groups: ReplayedGroup[];
  readonly resetTests: ResetTest[];
}

interface GradedTest extends Observation {
  readonly capture: TestedDesign;
  readonly pair: Pair;
  readonly launch: Reading["launch"];
  readonly line: number;
}

/** Tests that are simulated together: enough to keep the simulator busy, and few enough to take little memory. */
const BATCH = 256;
/** What the objects of a test take, beside its vectors. */
const TEST_BYTES = 512;
const CONTRADICTED = "the chip does not respond as the circuit under test does";
const NOT_UNLOADED = "its response is not shifted out and compared";

const emptyPart = (): SortedTests => ({ pairs: [], lines: [], groups: [], resetTests: [] });

export class Grouper {
  /** Over all tests, the known values that are not compared under the capture that suits each best. */
  masked = 0;
  #part = emptyPart();
  #bytes = 0;
  readonly #groups = new Map<
    string,
    ReplayedGroup & { pairs: Pair[]; lines: number[]; inputLaunch?: boolean }
  >();
  #batch: FoundTest[] = [];
  #lastLaunch: "capture" | "shift" = "capture";

  /** A part is added to `parts` once its tests take `partBytes`. */
  constructor(
    private readonly ownCircuit: Circuit,
    private readonly readers: readonly CaptureReader[],
    private readonly findings: Pick<Findings, "notGraded">,
    private readonly partBytes: number,
    private readonly parts: SortedTests[],
  ) {}

  add(test: FoundTest): void {
    if (this.#batch.push(test) < BATCH) return;
    this.#sortBatch();
    if (this.#bytes >= this.partBytes) this.#endPart();
  }

  /** The last part may be empty. */
  finish(): void {
    this.#sortBatch();
    this.#endPart();
  }

  #endPart(): void {
    this.parts.push({ ...this.#part, groups: [...this.#groups.values()] });
    this.#groups.clear();
    [this.#part, this.#bytes] = [emptyPart(), 0];
  }

  #sortBatch(): void {
    const tests = this.#batch.splice(0);
    const byReader = this.readers.map((reader) => readAll(reader, tests));

    tests.forEach((test, index) => {
      const outcomes = byReader.map((all) => all[index]);
      const fitting = outcomes
        .filter((outcome) => typeof outcome !== "string")
        .sort((a, b) => a.unobservedCells - b.unobservedCells || b.observedCells - a.observedCells);
      // Captures that share their nets share their faults, so the best of them stands for all.
      const nets = fitting.map(({ capture }) => capture.circuit.netNames);
      fitting.forEach((graded, rank) => nets.indexOf(nets[rank]) === rank && this.#file(graded, rank > 0));
      this.#bytes += Math.max(1, fitting.length) * (TEST_BYTES + 2 * this.ownCircuit.sourceCount);
      if (fitting.length > 0) return this.#count(fitting);

      const reset = this.readers.flatMap((reader) => reader.readReset(test) ?? []).at(0);
      if (reset) this.#part.resetTests.push(reset);
      this.findings.notGraded(
        test,
        reset ? undefined : outcomes.findLast((outcome) => typeof outcome === "string"),
      );
    });
  }

  #count(fitting: readonly GradedTest[]): void {
    this.masked += fitting[0].unobserved.length;
    const own = fitting.find(({ capture }) => capture.circuit === this.ownCircuit);
    if (!own) return;
    this.#part.pairs.push(own.pair);
    this.#part.lines.push(own.line);
  }

  /** A group counts an endpoint only if all its tests do, so tests that check everything are kept apart. */
  #file(test: GradedTest, isRepeat: boolean): void {
    const { capture, pair, line, unobserved, unobservedCells } = test;
    // Tests with no launch clock mix with the others.
    if (test.launch === "capture" || test.launch === "shift") this.#lastLaunch = test.launch;
    const launch = test.launch === "inputs" ? this.#lastLaunch : test.launch;

    const number = this.readers.findIndex((reader) => reader.capture === capture);
    const key = [number, launch, isRepeat, unobserved.length > 0, unobservedCells > 0].join();
    const mask = (): Uint8Array | undefined =>
      unobserved.length > 0 ? new Uint8Array(capture.circuit.endpoints.length) : undefined;
    const group = this.#groups.get(key) ?? {
      capture,
      launch,
      pairs: [],
      lines: [],
      unobserved: mask(),
      isRepeat,
    };
    this.#groups.set(key, group);

    if (test.launch === "inputs") group.inputLaunch = true;
    group.pairs.push(pair);
    group.lines.push(line);
    for (const endpoint of unobserved) group.unobserved![endpoint] = 1;
  }
}

/**
 * A launch may give a flip-flop a value that the circuit cannot predict, as from a cell that is not scanned. No test
 * was made to rely on it, and a fault could change it, so it counts as unknown.
 */
function forgetUnpredicted(circuit: Circuit, readings: readonly Reading[]): void {
  const { inputCount, outputCount, flipFlopCount } = circuit;
  const launched = readings.filter(({ launch }) => launch === "capture");
  for (const [{ pair }, response] of withResponses(circuit, launched, ({ pair }) => pair.v1)) {
    for (let at = 0; at < flipFlopCount; at++)
      if (response[outputCount + at] === X) pair.v2[inputCount + at] = X;
  }
}

/** Per test, what it is under the reader's capture, or why it is no test there. */
function readAll(reader: CaptureReader, tests: readonly FoundTest[]): (GradedTest | string)[] {
  const { capture } = reader;
  const readings = tests.map((test) => reader.read(test));
  const fitting = readings.filter((reading): reading is Reading => typeof reading !== "string");
  forgetUnpredicted(capture.circuit, fitting);
  const responses = withResponses(capture.circuit, fitting, ({ pair }) => pair.v2);

  return readings.map((reading, index) => {
    if (typeof reading === "string") return reading;
    const observation = reader.observe(tests[index], reading, responses.next().value![1]);
    if (!observation) return CONTRADICTED;
    if (observation.observedCells === 0 && observation.unobservedCells > 0) return NOT_UNLOADED;
    const { unobserved, observedCells, unobservedCells } = observation;
    return {
      unobserved,
      observedCells,
      unobservedCells,
      capture,
      pair: reading.pair,
      launch: reading.launch,
      line: tests[index].line ?? 0,
    };
  });
}
