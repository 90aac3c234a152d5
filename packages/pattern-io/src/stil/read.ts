import { InputError, locate, type Pair } from "@atspeed/circuit";
import { counted, decodeText, quote } from "@atspeed/netlist-io";
import { type Comparison, Tally } from "../check/responses.js";
import type { PatternSet } from "../patterns/pattern-set.js";
import { scanWiring, type TestedDesign, type Wiring } from "../tester/wiring.js";
import { bindSignals, checkChain } from "./binding.js";
import { type RecordedTest, Recorder } from "./recorder.js";
import { replayTests } from "./replay.js";
import { type Definitions, Sequencer } from "./sequencer.js";
import { Signals } from "./signals.js";
import { type Statement, StilParser, unquote } from "./syntax.js";
import { readWaveformTable } from "./waveforms.js";

export interface StilPatterns extends PatternSet {
  /** Tests that give no pair, such as a chain test: they capture nothing, or pulse a reset. */
  readonly ungraded: number;
  /** Over all pairs, the known values at endpoints that the file does not compare. */
  readonly masked: number;
  readonly comparison: Comparison;
}

export interface StilOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
}

/** Tests replayed together: enough to keep the simulator busy, and few enough to take little memory. */
const BATCH = 1024;

function define(statement: Statement, definitions: Definitions, wiring: Wiring, file?: string): void {
  const { words, line, block = [] } = statement;
  const { signals, tables, procedures, macros } = definitions;
  if (words[0] === "Include")
    throw new InputError("Include is not supported", "Put the included text in its place", { file, line });
  if (words[0] === "Signals") signals.declareSignals(block);
  if (words[0] === "SignalGroups") signals.declareGroups(block);
  for (const entry of block) {
    if (words[0] === "ScanStructures") checkChain(entry, wiring, file);
    if (words[0] === "Procedures") procedures.set(unquote(entry.words[0]), entry);
    if (words[0] === "MacroDefs") macros.set(unquote(entry.words[0]), entry);
    if (words[0] === "Timing" && entry.words[0] === "WaveformTable") {
      tables.set(unquote(entry.words[1] ?? ""), readWaveformTable(entry, signals, file));
    }
  }
}

function recordTests(
  text: string,
  { circuit }: TestedDesign,
  wiring: Wiring,
  onTest: (test: RecordedTest) => void,
  file?: string,
): void {
  const definitions: Definitions = {
    signals: new Signals(file),
    tables: new Map(),
    procedures: new Map(),
    macros: new Map(),
  };
  if (!looksLikeStil(text))
    throw new InputError("this is not a STIL file", 'One starts with "STIL 1.0;"', { file, line: 1 });
  let recorder: Recorder | undefined;
  const sequencer = new Sequencer(definitions, (cycle) => recorder?.record(cycle), file);
  let lastLine = 1;
  for (const { statement, inPattern } of new StilParser(text, file).statements()) {
    lastLine = statement.line;
    if (inPattern) sequencer.run(statement);
    else if (statement.words[0] !== "Pattern") define(statement, definitions, wiring, file);
    else
      recorder ??= new Recorder(
        wiring,
        bindSignals(wiring, definitions.signals, file, lastLine),
        circuit.inputCount,
        onTest,
      );
  }
  if (!recorder) {
    const remedy = "Check that it is not cut short, and that it holds patterns and not only a test protocol";
    throw new InputError("the file has no Pattern block", remedy, { file, line: lastLine });
  }
  recorder.endTest();
}

/** Such as the cycles after the last unload. */
function isIdle({ steps, unloadLine }: RecordedTest): boolean {
  return (
    unloadLine === undefined && steps.every(({ pulsed, strobes }) => pulsed.length + strobes.length === 0)
  );
}

function checkLoad({ line, shifts, steps }: RecordedTest, { chains }: Wiring, file?: string): void {
  const longest = chains.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const all = shifts + steps.filter(({ scanEnabled, pulsed }) => scanEnabled && pulsed.length > 0).length;
  if (all >= longest) return;
  const problem = `the load shifts ${counted(all, "time")}, and the longest chain has ${longest} cells`;
  throw new InputError(problem, "Check that the patterns were made for this netlist", { file, line });
}

/** Whether a file that starts with this text is STIL. */
export function looksLikeStil(start: string): boolean {
  return /^STIL\s/.test(
    start
      .slice(0, 1 << 18)
      .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
      .trimStart(),
  );
}

/**
 * Replays scan patterns on a design: gives the last two vectors of each test as a pair, and compares every
 * expected value. How a test launches is in the file, so the pairs need not obey one test mode.
 */
export function parseStil(
  source: string | Uint8Array,
  design: TestedDesign,
  { file, onWarning }: StilOptions = {},
): StilPatterns {
  const wiring = scanWiring(design);
  const [pairs, lines, comparison] = [[] as Pair[], [] as number[], new Tally(file)];
  let [ungraded, masked] = [0, 0];
  let batch: RecordedTest[] = [];
  const replayBatch = (): void => {
    replayTests(design, wiring, batch, comparison).forEach((replayed, at) => {
      masked += replayed.masked;
      if (!replayed.pair) return void ungraded++;
      pairs.push(replayed.pair);
      lines.push(batch[at].line);
    });
    batch = [];
  };
  const onTest = (test: RecordedTest): void => {
    if (wiring.chains.length > 0 && isIdle(test)) return;
    checkLoad(test, wiring, file);
    if (test.upsetBy) {
      ungraded++;
      const port = `${quote(test.upsetBy.name)} is not held at ${test.upsetBy.value}`;
      onWarning?.(
        `${locate({ file, line: test.line })}${port}, so this test is neither compared nor graded.`,
      );
    } else if (batch.push(test) === BATCH) replayBatch();
  };
  recordTests(decodeText(source, { file }), design, wiring, onTest, file);
  replayBatch();
  return { pairs, lines, ungraded, masked, comparison };
}
