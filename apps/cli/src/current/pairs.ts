import { type Circuit, InputError, type Pair } from "@atspeed/circuit";
import {
  chargeOf,
  type CurrentSimulator,
  type Defect,
  judgeWaveform,
  type Limits,
  limitsFromDevices,
  limitsFromSimulation,
  plotWaveforms,
  pulseWidthOf,
  type Readings,
  type Traces,
  type Trains,
  type Waveform,
  writeVcd,
  writeWaveformCsv,
} from "@atspeed/iddt-sim";
import { type RunOptions, yieldToHost } from "@atspeed/tasks";
import { writeOutput } from "../frame/output.js";
import { warn } from "../frame/terminal.js";
import { type Detections, detectionsByPair } from "./detections.js";
import type { IddtFlags } from "./flags.js";
import { loadWaveform } from "./setup.js";

export type Verdict = Readings & { readonly failed: readonly string[] };

export interface PairRow extends Detections {
  /** Counted from 1. */
  readonly pair: number;
  readonly pulseWidth: number;
  readonly charge: number;
  readonly limits: Limits;
  readonly faulty?: Verdict;
  readonly measured?: Verdict;
}

/** The pair that is drawn. Its trains are those of the faulty circuit, if there is a fault. */
export interface Shown {
  readonly row: PairRow;
  readonly traces: Traces;
  readonly trains: Trains;
}

interface Examination {
  readonly circuit: Circuit;
  readonly simulator: CurrentSimulator;
  readonly pairs: readonly Pair[];
  /** The number of `pairs[0]`. */
  readonly first: number;
  readonly defect?: Defect;
  readonly flags: IddtFlags;
  readonly run: RunOptions;
}

const YIELD_EVERY_MS = 50;

/** Shows the first pair on which the most detectors see the injected fault. */
export async function examinePairs(examination: Examination): Promise<{ rows: PairRow[]; shown?: Shown }> {
  const { circuit, simulator, pairs, first, defect, flags, run } = examination;
  const { technology, threshold } = simulator;
  const { margin, period, instant, sigmas } = flags;
  const devices = flags.good?.map((file) => loadWaveform(file, flags));
  const measured = flags.measured === undefined ? undefined : loadWaveform(flags.measured, flags);
  const rows: PairRow[] = [];
  let best: Omit<Shown, "trains"> | undefined;
  let lastYield = performance.now();
  for await (const detections of detectionsByPair(circuit, pairs, simulator, flags)) {
    if (run.signal?.aborted) break;
    const pair = pairs[rows.length];
    const good = simulator.simulate(pair).waveform;
    const faulty = defect && simulator.simulate(pair, defect).waveform;
    const limits = devices
      ? limitsFromDevices(devices, { threshold, sigmas, instant })
      : limitsFromSimulation(good, { technology, threshold, margin, period, instant });
    const verdictOn = (waveform?: Waveform): Verdict | undefined => {
      const judgement = waveform && judgeWaveform(waveform, limits);
      return judgement && { ...judgement.readings, failed: judgement.failed };
    };
    const row = {
      pair: first + rows.length,
      ...detections,
      ...{ pulseWidth: pulseWidthOf(good, threshold), charge: chargeOf(good) },
      ...{ limits, faulty: verdictOn(faulty), measured: verdictOn(measured) },
    };
    rows.push(row);
    if (!best || (row.faulty?.failed.length ?? 0) > (best.row.faulty?.failed.length ?? 0)) {
      best = { row, traces: { good, faulty, measured } };
    }
    if (performance.now() - lastYield < YIELD_EVERY_MS) continue;
    run.onProgress?.({ phase: "simulating currents", fraction: rows.length / pairs.length });
    await yieldToHost();
    lastYield = performance.now();
  }
  if (!best) return { rows };
  if (measured) doubtCapture(measured, best.row);
  return {
    rows,
    shown: { ...best, trains: simulator.simulate(pairs[best.row.pair - first], defect).trains },
  };
}

/** The limits are upper ones, so a capture that missed the pulse would pass without a word. */
function doubtCapture({ time }: Waveform, { limits, charge, measured }: PairRow): void {
  const [from, to] = [time[0], time[time.length - 1]];
  if (from > 0 || to < Math.max(limits.instant, limits.pulseWidth)) {
    const [start, end, limit] = [from, to, limits.pulseWidth].map((value) => Number(value.toPrecision(4)));
    warn(
      `the capture runs from ${start} to ${end} ns, not from the launch to the limit of ${limit} ns: a late pulse could be missed.`,
    );
  }
  if (measured && measured.charge < charge / 2) {
    warn(
      "the measured charge is below half the simulated one. Check the pair, the units and the probe's polarity.",
    );
  }
}

export function formatOf(file: string): string {
  const format = /\.(csv|vcd|svg)(\.gz)?$/i.exec(file)?.[1].toLowerCase();
  if (format) return format;
  throw new InputError("the name does not say which format to write", "End it in .csv, .vcd or .svg", {
    file,
  });
}

export function plotOf(circuit: Circuit, { row, traces }: Shown): string {
  return plotWaveforms(traces, { title: `${circuit.name}, pair ${row.pair}`, limits: row.limits });
}

export function writeWaveforms(file: string, circuit: Circuit, shown: Shown): void {
  const { traces, trains } = shown;
  const format = formatOf(file);
  if (format === "svg") writeOutput(file, plotOf(circuit, shown));
  else writeOutput(file, format === "csv" ? writeWaveformCsv(traces) : writeVcd(circuit, trains, traces));
}
