import { type Circuit, oneOf } from "@atspeed/circuit";
import {
  chargeOf,
  type Defect,
  type IddtPath,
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
import { yieldToHost } from "@atspeed/tasks";
import type { Chip } from "../chip/chip.js";
import type { Input } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import { type Detections, detectionsByPair, type Run } from "./detections.js";
import type { CurrentOptions } from "./options.js";
import { readWaveform } from "./setup.js";
import { isWiredIn } from "./sizes.js";

export type Verdict = Readings & {
  /** The detectors above their limit, and "doubt" if there are `doubts`. */
  readonly failed: readonly string[];
  /** Why a measured waveform may not be the chip's current at all. */
  readonly doubts?: readonly string[];
};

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
  readonly chip: Chip;
  readonly runs: readonly Run[];
  /** The number of their first pair. */
  readonly first: number;
  readonly paths?: readonly IddtPath[];
  readonly defect?: Defect;
  readonly options: CurrentOptions;
  readonly job: RunningJob;
}

const YIELD_EVERY_MS = 50;

/** Shows the first pair on which the most detectors see the injected fault. */
export async function examinePairs(examination: Examination): Promise<{ rows: PairRow[]; shown?: Shown }> {
  const { chip, runs, first, paths, defect, options, job } = examination;
  const { period } = chip;
  const { technology, threshold } = runs[0].simulator;
  const pairs = runs.flatMap(({ simulator, pairs }) => pairs.map((pair) => ({ simulator, pair })));
  const { margin, instant, sigmas } = options;
  const doubts: string[] = [];
  const read = (input: Input): Waveform => readWaveform(input, options, job, (doubt) => doubts.push(doubt));
  const devices = options.good?.map(read);
  const measured = options.measured === undefined ? undefined : read(options.measured);

  const defectIn = ({ circuit }: Run["simulator"]): Defect | undefined =>
    defect && isWiredIn(circuit, defect) ? defect : undefined;
  async function* allDetections(): AsyncGenerator<Detections, void> {
    for (const run of runs) yield* detectionsByPair(run, options, paths);
  }

  const rows: PairRow[] = [];
  let best: Omit<Shown, "trains"> | undefined;
  let lastYield = performance.now();
  for await (const detections of allDetections()) {
    if (job.run.signal?.aborted) break;
    const { simulator, pair } = pairs[rows.length];
    const good = simulator.simulate(pair).waveform;
    const faulty = defect && simulator.simulate(pair, defectIn(simulator)).waveform;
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
      pulseWidth: pulseWidthOf(good, threshold),
      charge: chargeOf(good),
      limits,
      faulty: verdictOn(faulty),
      measured: withDoubts(verdictOn(measured), doubts, devices ?? [good]),
    };
    rows.push(row);
    if (!best || (row.faulty?.failed.length ?? 0) > (best.row.faulty?.failed.length ?? 0)) {
      best = { row, traces: { good, faulty, measured } };
    }
    if (performance.now() - lastYield < YIELD_EVERY_MS) continue;
    job.run.onProgress?.({ phase: "simulating currents", fraction: rows.length / pairs.length });
    await yieldToHost();
    lastYield = performance.now();
  }
  if (!measured) for (const doubt of doubts) job.warn(doubt);
  if (!best) return { rows };
  if (measured) doubtCapture(measured, best.row, job);
  const { simulator, pair } = pairs[best.row.pair - first];
  return { rows, shown: { ...best, trains: simulator.simulate(pair, defectIn(simulator)).trains } };
}

/** A share of the expected charge below which a capture shows no pulse. */
const LEAST_CHARGE = 0.02;

/** A capture of the wrong column, or with the wrong sign, stays below every limit. It must not pass for that. */
function withDoubts(
  verdict: Verdict | undefined,
  ofFiles: readonly string[],
  expected: readonly Waveform[],
): Verdict | undefined {
  if (!verdict) return undefined;
  const isEmpty = expected.every((waveform) => Math.abs(verdict.charge) < LEAST_CHARGE * chargeOf(waveform));
  const doubts = isEmpty
    ? [...ofFiles, "the capture shows next to no current. Check `channel` and the units."]
    : ofFiles;
  return doubts.length > 0 ? { ...verdict, failed: [...verdict.failed, "doubt"], doubts } : verdict;
}

/** The limits are upper ones, so a capture that missed the pulse would pass without a word. */
function doubtCapture({ time }: Waveform, { limits, charge, measured }: PairRow, job: RunningJob): void {
  const [from, to] = [time[0], time[time.length - 1]];
  if (from > 0 || to < Math.max(limits.instant, limits.pulseWidth)) {
    const [start, end, limit] = [from, to, limits.pulseWidth].map((value) => Number(value.toPrecision(4)));
    job.warn(
      `the capture runs from ${start} to ${end} ns, not from the launch to the limit of ${limit} ns: a late pulse could be missed.`,
    );
  }
  if (measured && !measured.doubts && measured.charge < charge / 2) {
    job.warn(
      "the measured charge is below half the simulated one. Check the pair, the units and the probe's polarity.",
    );
  }
}

export function plotOf(circuit: Circuit, { row, traces }: Shown): string {
  return plotWaveforms(traces, { title: `${circuit.name}, pair ${row.pair}`, limits: row.limits });
}

export function writeWaveforms(
  circuit: Circuit,
  shown: Shown,
  format: "csv" | "vcd" | "svg",
): Iterable<string> {
  const { traces, trains } = shown;
  if (oneOf("the format", format, ["csv", "vcd", "svg"]) === "svg") return [plotOf(circuit, shown)];
  return format === "vcd" ? writeVcd(circuit, trains, traces) : writeWaveformCsv(traces);
}
