// From RTL or a plain netlist to all that a tape-out and a tester need, in one job.
import type { Chip } from "../chip/chip.js";
import { loadChip } from "../chip/load.js";
import { type GeneratedTests, generateTests } from "../faults/generate.js";
import type { GenerateOptions } from "../faults/options.js";
import {
  INSERT_OPTIONS,
  insertScan,
  type ScanInsertion,
  type ScanInsertionOptions,
} from "../insert/insert.js";
import { type Result, type RunningJob, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { writePlayer } from "../tests/write-board.js";
import { writePatterns } from "../tests/write-patterns.js";
import { writePinTable, writeStil, writeTestbench } from "../tests/write-tester.js";
import { type Delivered, pageOf, summaryOf } from "./summary.js";

type Content = string | Iterable<string | Uint8Array>;

export interface DeliveryOptions
  extends ScanInsertionOptions, Pick<GenerateOptions, "effort" | "seed" | "minSignoff"> {
  /** Also write tables of pin values, which can be large. A preset does so by itself. */
  readonly pinTables?: boolean;
  /** Is given each file as soon as it is ready. `content` may throw an `InputError`, which costs only that file. */
  readonly onFile: (name: string, content: () => Content) => void;
}

export interface Delivery extends Result {
  readonly insertion: ScanInsertion;
  readonly chip: Chip;
  readonly stuckAt: GeneratedTests;
  readonly transition: GeneratedTests;
}

const OPTIONS = [...INSERT_OPTIONS, "effort", "seed", "minSignoff", "pinTables", "onFile"] as const;

/** `minSignoff` is held against the stuck-at tests. */
export async function deliverTests(options: DeliveryOptions): Promise<Delivery> {
  checkOptions("deliverTests", options, OPTIONS);
  const { effort, seed, minSignoff, pinTables, onFile, ...inserting } = options;
  const job = startJob(options);
  const files: Delivered["files"] = [];
  const deliver: Deliver = (name, holds, content) => {
    files.push([name, holds]);
    onFile(name, content);
  };

  const insertion = await insertScan(inserting);
  deliverNetlist(insertion, deliver);
  const chip = await loadInserted(insertion, options, job);

  const isForBoard = options.preset === "tiny-tapeout";
  const generate = async (model: "stuck-at" | "transition", least?: number): Promise<GeneratedTests> => {
    const listeners = { onNote: job.note, onWarning: job.warn };
    const tests = await generateTests(chip, {
      model,
      launch: "capture",
      effort,
      seed,
      minSignoff: least,
      ...listeners,
      ...job.run,
    });
    const hasTable = (pinTables ?? isForBoard) && (tests.isStatic || isEveryClockControlled(chip));

    deliver(`${model}.stil`, `The ${model} tests, for a tester`, () => writeStil(chip, tests, listeners));
    deliver(`${model}_tb.v`, "The same as a self-checking testbench", () => writeTestbench(chip, tests));
    if (hasTable)
      deliver(`${model}.pins`, "The same as pin values per cycle", () => writePinTable(chip, tests));
    deliver(`${model}.pat`, "The same as a pattern file", () => writePatterns(chip, tests));
    if (tests.signoff)
      deliver(`${model}.csv`, "Each fault, with the cause of each loss", () => tests.signoffCsv());
    return tests;
  };
  const stuckAt = await generate("stuck-at", minSignoff);
  const transition = await generate("transition");
  if (isForBoard)
    deliver("player.py", "Plays a pin table on the demo board", () => writePlayer(chip, stuckAt));

  for (const failure of [insertion, stuckAt, transition].flatMap(({ failures }) => failures))
    job.fail(failure);
  const ending = job.end();
  const delivered = { insertion, stuckAt, transition, files, stopped: ending.stopped };
  return {
    insertion,
    chip,
    stuckAt,
    transition,
    ...ending,
    summary: (reword) => summaryOf(delivered, reword),
    page: (reword) => pageOf(delivered, reword),
  };
}

type Deliver = (name: string, holds: string, content: () => Content) => void;

function deliverNetlist(insertion: ScanInsertion, deliver: Deliver): void {
  const { synthesised, verilog, chains } = insertion;
  if (synthesised !== undefined) deliver("synthesised.v", "Yosys's netlist, without scan", () => synthesised);
  deliver("scan.v", "The netlist with scan", () => verilog);
  if (chains.length === 0) return;

  deliver("scan.spf", "Its protocol, for other test generators", () => insertion.spf());
  deliver("scan.def", "Its chains, for a placer", () => insertion.scanDef());
  for (const mode of ["functional", "shift", "capture"] as const)
    deliver(`${mode}.sdc`, `Timing constraints for the ${mode} mode`, () => insertion.sdc(mode));
}

/** The written text is what is tested, read as any later job would read it. A run that was stopped still loads it. */
function loadInserted(
  { verilog, top, scanEnables }: ScanInsertion,
  options: DeliveryOptions,
  job: RunningJob,
): Promise<Chip> {
  const { libraries, cells, defines, blackBoxes, cellAliases, period, preset, testMode } = options;
  // On a Tiny Tapeout chip ena cannot be lowered, and the design may drive its pads once it leaves test mode.
  const ties = preset === "tiny-tapeout" ? ({ ena: 1, [testMode!]: 1 } as const) : undefined;
  const netlist = { file: "scan.v", content: verilog };
  return loadChip({
    netlist,
    top,
    libraries,
    blackBoxes,
    cells,
    defines,
    cellAliases,
    period,
    ties,
    scanEnables,
    onWarning: job.warn,
  });
}

function isEveryClockControlled({ scan }: Chip): boolean {
  const clocks = scan?.ports.filter(({ role }) => role === "clock") ?? [];
  return clocks.length > 0 && clocks.length === scan?.clockControllers?.length;
}
