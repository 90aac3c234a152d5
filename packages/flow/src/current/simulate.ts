import { InputError, oneOf, type Pair, X } from "@atspeed/circuit";
import { CurrentSimulator, smallestDefects } from "@atspeed/iddt-sim";
import { counted } from "@atspeed/netlist-io";
import type { Chip } from "../chip/chip.js";
import { fileOf } from "../job/input.js";
import { type Result, type RunningJob, startJob } from "../job/job.js";
import { asWritten } from "../job/summary.js";
import { checkResponses, loadTests } from "../tests/checked.js";
import { modeOfTests } from "../tests/mode.js";
import { isTestSet, type TestSource } from "../tests/test-set.js";
import type { CurrentOptions } from "./options.js";
import { examinePairs, type PairRow, plotOf, writeWaveforms } from "./pairs.js";
import { checkCurrentOptions, defectOf, simulatorOptions } from "./setup.js";
import { type SiteRow, siteRows, sitesCsv } from "./sizes.js";
import { summaryOf } from "./summary.js";

export interface Currents extends Result {
  /** For each pair: its pulse, the faults that it detects, and the detectors' verdicts. */
  readonly pulses: readonly PairRow[];
  /** Present if a resolution was given. */
  readonly sites?: readonly SiteRow[];
  /** Of the first pair that best shows the injected fault. Absent if the job stopped before any pair. */
  readonly waveforms?: (format: "csv" | "vcd" | "svg") => Iterable<string>;
  /** Present along with `sites`. */
  readonly sitesCsv?: () => Iterable<string>;
}

const MODELS = ["iddt-gate", "iddt-open", "iddt-path"] as const;

export async function simulateCurrent(
  chip: Chip,
  tests: TestSource,
  given: CurrentOptions = {},
): Promise<Currents> {
  const madeFor = isTestSet(tests) ? MODELS.find((name) => name === tests.model) : undefined;
  const options = { ...given, model: oneOf("`model`", given.model ?? madeFor, MODELS) };
  checkCurrentOptions(options);
  const job = startJob(options);
  const { circuit } = chip;

  const loaded = await loadTests(tests, { chip, job, mode: modeOfTests(chip, tests, options, job) });
  const pairs = chosenPairs(loaded.pairs, options, isTestSet(tests) ? undefined : fileOf(tests));
  if (pairs.some(({ v1, v2 }) => v1.includes(X) || v2.includes(X))) {
    job.warn(
      "some pairs have x values, which draw no current here. Give the values that the tester applies.",
    );
  }

  const first = options.pair ?? 1;
  const simulation = simulatorOptions(chip, options);
  const simulator = new CurrentSimulator(circuit, simulation);
  const defect = defectOf(circuit, options);
  const { rows, shown } = await examinePairs({ chip, simulator, pairs, first, defect, options, job });

  const resolution = { charge: options.chargeResolution, time: options.timeResolution };
  let sites: SiteRow[] | undefined;
  if (resolution.charge !== undefined || resolution.time !== undefined) {
    if (options.delayMode === "inertial") {
      job.warn("with inertial delay a pulse appears all at once, so some sizes will be too small to trust.");
    }
    sites = siteRows(
      circuit,
      await smallestDefects(circuit, pairs, { ...simulation, ...job.run, resolution }),
      first,
    );
  }

  checkResponses(job, loaded.comparison);
  checkMeasured(job, rows, options);
  const ending = job.end();
  const findings = { circuit, model: options.model, simulator, rows, shown, sites, stopped: ending.stopped };
  return {
    pulses: rows,
    sites,
    ...ending,
    waveforms: shown && ((format) => writeWaveforms(circuit, shown, format)),
    sitesCsv: sites && (() => sitesCsv(sites)),
    summary: (reword = asWritten) => summaryOf(findings, reword),
    page: () => ({
      title: `${circuit.name}: transient supply current`,
      sections: shown ? [{ kind: "picture", title: "Waveforms", svg: plotOf(circuit, shown) }] : [],
    }),
  };
}

function chosenPairs(
  all: readonly Pair[],
  { pair, measured, good = [] }: CurrentOptions,
  file?: string,
): readonly Pair[] {
  const first = pair ?? 1;
  const holds = `the file holds ${counted(all.length, "pair")}`;
  if (!all[first - 1])
    throw new InputError(`there is no pair ${first}: ${holds}`, "Choose a pair that it has", { file });

  const pairs = pair ? [all[first - 1]] : all;
  if (pairs.length > 1 && (measured !== undefined || good.length > 0)) {
    throw new InputError(`a measured waveform belongs to one pair, and ${holds}`, "Say which with `pair`");
  }
  return pairs;
}

function checkMeasured(job: RunningJob, [row]: readonly PairRow[], { measured }: CurrentOptions): void {
  if (measured === undefined) return;
  const name = fileOf(measured) ?? "the measured waveform";
  if (!row) job.fail(`the run stopped before ${name} was judged.`);
  else if (row.measured?.failed.length)
    job.fail(`${name} is above its limit for ${row.measured.failed.join(", ")}.`);
}
