import {
  bistVerilog,
  buildMultiplier,
  Field,
  formatPolynomial,
  type GateArea,
  lowWeightPolynomial,
  type Multiplier,
  multiplierArea,
  type MultiplierOptions,
  type MultiplierTests,
  multiplierTests,
} from "@atspeed/gf-multiplier";
import { gateArea, parseLiberty, writeNetlist } from "@atspeed/netlist-io";
import { writePatterns } from "@atspeed/pattern-io";
import { readDesignFile } from "../design/read.js";
import { checkDestinations, writeOutput } from "../frame/output.js";
import { type OutputFlags, percent, printResult } from "../frame/print.js";
import { failCheck, note } from "../frame/terminal.js";
import { netlistSaver } from "../netlist/save.js";

export interface GfFlags extends OutputFlags, Pick<MultiplierOptions, "share" | "labelling"> {
  readonly output?: string;
  readonly patterns?: string;
  readonly bist?: string;
  readonly plain?: boolean;
  readonly liberty?: readonly string[];
}

interface Areas {
  readonly area: number;
  readonly plainArea?: number;
  readonly areaOverhead?: number;
}

function areasOf(multiplier: Multiplier, files: readonly string[], { share }: GfFlags): Areas {
  const libraries = files.map((file) => parseLiberty(readDesignFile(file), { file }));
  const inLibraries: GateArea = (kind, inputs) => gateArea(libraries, kind, inputs);
  const area = multiplierArea(multiplier, inLibraries);
  if (!multiplier.labels) return { area };
  const plainArea = multiplierArea(
    buildMultiplier(multiplier.field, { share, testable: false }),
    inLibraries,
  );
  return { area, plainArea, areaOverhead: area / plainArea - 1 };
}

function saveTests(multiplier: Multiplier, tests: MultiplierTests, flags: GfFlags): void {
  const { circuit } = multiplier;
  const { pairs, responses, vectors, hiddenControls } = tests;
  if (hiddenControls.length > 0)
    note(`ten vectors miss the stem of ${hiddenControls.join(" and ")}, so the test has ${vectors.length}.`);
  if (tests.transition < tests.faults) failCheck("the vectors do not detect every fault.");
  if (flags.patterns !== undefined)
    writeOutput(flags.patterns, writePatterns(circuit, { pairs, responses: responses.slice(1) }));
  if (flags.bist !== undefined)
    writeOutput(flags.bist, [
      writeNetlist(circuit, { format: "verilog" }),
      "\n",
      bistVerilog(multiplier, tests),
    ]);
}

export function gf(given: string, flags: GfFlags): void {
  const { output, liberty, share, labelling } = flags;
  checkDestinations([output, flags.patterns, flags.bist], liberty ?? []);
  const save = output === undefined ? undefined : netlistSaver(output);
  const field = new Field(/^\d+$/.test(given) ? lowWeightPolynomial(Number(given)) : given);
  const multiplier = buildMultiplier(field, { testable: !flags.plain, share, labelling });
  const { circuit, and, xor, labels } = multiplier;
  const areas = liberty && areasOf(multiplier, liberty, flags);
  const tests = labels && multiplierTests(multiplier);
  save?.(circuit);
  if (tests) saveTests(multiplier, tests, flags);

  const { m } = field;
  const { depth } = circuit;
  const polynomial = formatPolynomial(field.polynomial);
  const tested = tests && {
    vectors: tests.vectors.length,
    faults: tests.faults,
    detected: tests.transition,
    stuckAt: { faults: tests.faults, detected: tests.stuckAt },
    labels: { d: labels.d.join(""), e: labels.e.join("") },
  };
  printResult(flags, {
    json: { polynomial, m, and, xor, depth, ...tested, ...areas },
    rows: [
      ["Polynomial", polynomial],
      ["AND gates", and],
      ["XOR gates", xor],
      ["Depth", depth],
      ["Vectors", tested?.vectors],
      ["Faults of each model", tests?.faults],
      ["Transition faults detected", tests?.transition],
      ["Stuck-at faults detected", tests?.stuckAt],
      ["Area", areas?.area],
      ["Area without controls", areas?.plainArea],
      ["Area overhead", areas?.areaOverhead === undefined ? undefined : percent(areas.areaOverhead)],
    ],
  });
}
