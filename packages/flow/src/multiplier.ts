import type { Circuit } from "@atspeed/circuit";
import * as gf from "@atspeed/gf-multiplier";
import { gateArea, writeNetlist } from "@atspeed/netlist-io";
import { readLibraries } from "./chip/load.js";
import type { Input } from "./job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, type RunningJob, startJob } from "./job/job.js";
import { checkOptions } from "./job/options.js";
import { percent, type Summary } from "./job/summary.js";
import type { TestSet } from "./tests/test-set.js";

export interface MultiplierOptions extends Pick<gf.MultiplierOptions, "share" | "labelling">, JobOptions {
  /** Leave out the control inputs, and with them the tests. */
  readonly plain?: boolean;
  /** Liberty files, for areas. */
  readonly libraries?: readonly Input[];
}

interface Areas {
  readonly area?: number;
  /** Without the control inputs. */
  readonly plainArea?: number;
  /** What they add, as a fraction of that. */
  readonly areaOverhead?: number;
}

/** It is also a chip, for the writers and for other jobs. */
export interface Multiplier extends Result, Areas {
  readonly circuit: Circuit;
  readonly notes: readonly string[];
  /** The vectors that test it completely, as consecutive pairs. Absent for a plain multiplier. */
  readonly tests?: TestSet;
  /** Verilog of the multiplier inside a self-test wrapper. Present along with `tests`. */
  readonly bist?: () => Iterable<string>;
}

export function buildMultiplier(polynomial: string | number, options: MultiplierOptions = {}): Multiplier {
  checkOptions("buildMultiplier", options, ["share", "labelling", "plain", "libraries", ...JOB_OPTIONS]);
  options.signal?.throwIfAborted();
  const job = startJob(options);
  const { plain, share, labelling } = options;

  const written = String(polynomial);
  const field = new gf.Field(/^\d+$/.test(written) ? gf.lowWeightPolynomial(Number(written)) : written);
  const multiplier = gf.buildMultiplier(field, { testable: !plain, share, labelling });
  const { circuit } = multiplier;
  const areas = areasOf(multiplier, options);
  const tests = plain ? undefined : checkedTests(multiplier, job);

  return {
    circuit,
    notes: [],
    ...areas,
    ...job.end(),
    tests: tests && {
      pairs: tests.pairs,
      mode: { launch: "enhanced" },
      isStatic: false,
      model: "transition",
    },
    bist:
      tests &&
      (() => [writeNetlist(circuit, { format: "verilog" }), "\n", gf.bistVerilog(multiplier, tests)]),
    summary: () => summaryOf(multiplier, tests, areas),
  };
}

function areasOf(multiplier: gf.Multiplier, { libraries: inputs, share }: MultiplierOptions): Areas {
  if (!inputs) return {};
  const libraries = readLibraries(inputs);
  const inLibraries: gf.GateArea = (kind, width) => gateArea(libraries, kind, width);
  const area = gf.multiplierArea(multiplier, inLibraries);
  if (!multiplier.labels) return { area };

  const plain = gf.buildMultiplier(multiplier.field, { share, testable: false });
  const plainArea = gf.multiplierArea(plain, inLibraries);
  return { area, plainArea, areaOverhead: area / plainArea - 1 };
}

function checkedTests(multiplier: gf.Multiplier, job: RunningJob): gf.MultiplierTests {
  const tests = gf.multiplierTests(multiplier);
  const { vectors, hiddenControls } = tests;
  if (hiddenControls.length > 0) {
    job.note(
      `ten vectors miss the stem of ${hiddenControls.join(" and ")}, so the test has ${vectors.length}.`,
    );
  }
  if (tests.transition < tests.faults) job.fail("the vectors do not detect every fault.");
  return tests;
}

function summaryOf(multiplier: gf.Multiplier, tests: gf.MultiplierTests | undefined, areas: Areas): Summary {
  const { field, and, xor, labels } = multiplier;
  const { depth } = multiplier.circuit;
  const polynomial = gf.formatPolynomial(field.polynomial);
  const tested = tests && {
    vectors: tests.vectors.length,
    faults: tests.faults,
    detected: tests.transition,
    stuckAt: { faults: tests.faults, detected: tests.stuckAt },
    labels: labels && { d: labels.d.join(""), e: labels.e.join("") },
  };

  return {
    json: { polynomial, m: field.m, and, xor, depth, ...tested, ...areas },
    rows: [
      ["Polynomial", polynomial],
      ["AND gates", and],
      ["XOR gates", xor],
      ["Depth", depth],
      ["Vectors", tested?.vectors],
      ["Faults of each model", tests?.faults],
      ["Transition faults detected", tests?.transition],
      ["Stuck-at faults detected", tests?.stuckAt],
      ["Area", areas.area],
      ["Area without controls", areas.plainArea],
      ["Area overhead", areas.areaOverhead === undefined ? undefined : percent(areas.areaOverhead)],
    ],
  };
}
