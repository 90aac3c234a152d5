import type { Circuit } from "@atspeed/circuit";
import { type CellLibrary, Netlist } from "@atspeed/design";
import { CellChooser } from "@atspeed/design/mapping";
import * as gf from "@atspeed/gf-multiplier";
import { writeModules, writeNetlist } from "@atspeed/netlist-io";
import { yieldToHost } from "@atspeed/tasks";
import { readLibraries } from "../chip/load.js";
import type { Input } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, type RunningJob, startJob } from "../job/job.js";
import { checkOptions, refuseTogether } from "../job/options.js";
import type { TestSet } from "../tests/test-set.js";
import { figuresOf } from "./figures.js";
import { type Areas, type Costs, summaryOf } from "./summary.js";

export interface MultiplierOptions extends Pick<gf.MultiplierOptions, "share" | "labelling">, JobOptions {
  /** Leave out the control inputs, and with them the tests. */
  readonly plain?: boolean;
  /** Liberty files. The Verilog is then in their cells, and has figures for area, delay and power. */
  readonly libraries?: readonly Input[];
  /** The figures take in the self-test wrapper. */
  readonly selfTest?: boolean;
}

/** It is also a chip, for the writers and for other jobs. */
export interface Multiplier extends Result, Areas {
  readonly circuit: Circuit;
  readonly notes: readonly string[];
  /** With `libraries`. After an abort, those that were finished. */
  readonly costs?: Costs;
  /** With `libraries`: Verilog of the multiplier in their cells, which synthesis keeps. */
  readonly cells?: () => string;
  /** The vectors that test it completely, as consecutive pairs. Absent for a plain multiplier, or after an early abort. */
  readonly tests?: TestSet;
  /** Verilog of the multiplier inside a self-test wrapper. Present along with `tests`. */
  readonly bist?: () => Iterable<string>;
}

const WORK_MS = 100;

/** Undefined once the signal aborts. */
async function finished<Value>(steps: gf.Steps<Value>, signal?: AbortSignal): Promise<Value | undefined> {
  for (let pauseAt = 0; ; ) {
    if (signal && performance.now() >= pauseAt) {
      await yieldToHost();
      pauseAt = performance.now() + WORK_MS;
    }
    if (signal?.aborted) return undefined;

    const { done, value } = steps.next();
    if (done) return value;
  }
}

function* builtFrom(written: string, { plain, share, labelling }: MultiplierOptions): gf.Steps<gf.Multiplier> {
  const isDegree = /^\d+$/.test(written);
  const field = new gf.Field(isDegree ? yield* gf.lowWeightPolynomialInSteps(Number(written)) : written);
  return yield* gf.multiplierInSteps(field, { testable: !plain, share, labelling });
}

/** Half a circuit is no use, so an abort before it is whole rejects. */
export async function buildMultiplier(polynomial: string | number, options: MultiplierOptions = {}): Promise<Multiplier> {
  checkOptions("buildMultiplier", options, ["share", "labelling", "plain", "libraries", "selfTest", ...JOB_OPTIONS]);
  refuseTogether(options, "plain", ["selfTest"]);
  const job = startJob(options);
  const { plain, signal } = options;
  const libraries = options.libraries && (readLibraries(options.libraries) as CellLibrary[]);

  const multiplier = await finished(builtFrom(String(polynomial), options), signal);
  if (!multiplier) throw signal!.reason;
  const tests = plain ? undefined : await finished(gf.multiplierTestsInSteps(multiplier), signal);
  if (tests) checkTests(tests, job);

  const mapping = libraries && new Mapping(multiplier, tests, libraries);
  if (mapping) await finished(mapping.measure(options), signal);
  const { costs } = mapping ?? {};
  const areas = costs ? areasOf(costs, options) : {};

  const { circuit } = multiplier;
  const inGates = (found: gf.MultiplierTests): string[] => [writeNetlist(circuit, { format: "verilog" }), "\n", gf.bistVerilog(multiplier, found)];
  const ending = job.end();
  return {
    circuit,
    notes: [],
    ...areas,
    costs,
    ...ending,
    cells: mapping && (() => mapping.verilog(false)),
    tests: tests && { pairs: tests.pairs, mode: { launch: "enhanced" }, isStatic: false, model: "transition" },
    bist: tests && (() => (mapping ? [mapping.verilog(true)] : inGates(tests))),
    summary: () => summaryOf({ multiplier, tests, areas, costs, stopped: ending.stopped }),
  };
}

/** A multiplier in the cells of some libraries. Each netlist is made when it is needed, and not held. */
class Mapping {
  readonly costs: Costs = {};
  readonly #chooser: CellChooser;

  constructor(
    private readonly multiplier: gf.Multiplier,
    private readonly tests: gf.MultiplierTests | undefined,
    private readonly libraries: readonly CellLibrary[],
  ) {
    this.#chooser = new CellChooser(libraries);
  }

  *measure({ share, selfTest }: MultiplierOptions): gf.Steps<void> {
    const { multiplier, libraries, costs } = this;
    const { field, labels } = multiplier;
    costs[labels ? "testable" : "plain"] = yield* figuresOf(yield* this.#netlist(multiplier, false), libraries);
    if (selfTest) costs.bist = yield* figuresOf(yield* this.#netlist(multiplier, true), libraries);
    if (!labels) return;

    const plain = yield* gf.multiplierInSteps(field, { share, testable: false });
    costs.plain = yield* figuresOf(yield* this.#netlist(plain, false), libraries);
  }

  verilog(withSelfTest: boolean): string {
    return writeModules(gf.toTheEnd(this.#netlist(this.multiplier, withSelfTest)));
  }

  *#netlist(multiplier: gf.Multiplier, withSelfTest: boolean): gf.Steps<Netlist> {
    const netlist = new Netlist();
    yield* gf.addMultiplierCells(netlist, multiplier, this.#chooser);
    if (withSelfTest) gf.addBistCells(netlist, multiplier, this.tests!, this.#chooser);
    return netlist;
  }
}

function areasOf(costs: Costs, { plain, selfTest }: MultiplierOptions): Areas {
  const plainArea = costs.plain?.area;
  if (plain) return { area: plainArea };

  const area = (selfTest ? costs.bist : costs.testable)?.area;
  return { area, plainArea, areaOverhead: area && plainArea && area / plainArea - 1 };
}

function checkTests({ vectors, hiddenControls, transition, faults }: gf.MultiplierTests, job: RunningJob): void {
  if (hiddenControls.length > 0) {
    job.note(
      `ten vectors miss the stem of ${hiddenControls.join(" and ")}, so the test has ${vectors.length}.`,
    );
  }
  if (transition < faults) job.fail("the vectors do not detect every fault.");
}
