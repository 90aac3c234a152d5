import { InputError, oneOf, type Pair, X } from "@atspeed/circuit";
import { CurrentSimulator } from "@atspeed/iddt-sim";
import { counted } from "@atspeed/netlist-io";
import type { Chip } from "../chip/chip.js";
import { fileOf } from "../job/input.js";
import { type Result, type RunningJob, startJob } from "../job/job.js";
import { asWritten } from "../job/summary.js";
import { chosenIddtPaths } from "../models/iddt-path-list.js";
import { setsControls } from "../tests/captures.js";
import { checkResponses, loadTests } from "../tests/checked.js";
import { ownGroups } from "../tests/grouped.js";
import { modeOfTests } from "../tests/mode.js";
import { isTestSet, type TestSource } from "../tests/test-set.js";
import type { Run } from "./detections.js";
import type { CurrentOptions } from "./options.js";
import { examinePairs, type PairRow, plotOf, writeWaveforms } from "./pairs.js";
import { checkCurrentOptions, currentModelOf, defectOf } from "./setup.js";
import { type SiteRow, sitesCsv, smallestInRuns } from "./sizes.js";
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

  // Path faults are those of the main capture. The others are the same in all.
  const setting = { chip, job, mode: modeOfTests(chip, tests, options, job), model: options.model };
  const loaded = await loadTests(tests, setting);
  const launched = options.model !== "iddt-path" && loaded.applied && ownGroups(loaded.applied);
  const groups = launched
    ? launched.filter((group) => group.launch !== "static" && !setsControls(group))
    : [{ capture: chip, pairs: loaded.pairs }];

  const { simulation, source, omitted } = currentModelOf(chip, options, job);
  const runs = chosenPairs(groups, options, isTestSet(tests) ? undefined : fileOf(tests)).map(
    ({ capture, pairs }): Run => ({
      circuit: capture.circuit,
      simulator: new CurrentSimulator(capture.circuit, simulation),
      pairs,
    }),
  );
  if (runs.some(({ pairs }) => pairs.some(({ v1, v2 }) => v1.includes(X) || v2.includes(X)))) {
    job.warn(
      "some pairs have x values, which draw no current here. Give the values that the tester applies.",
    );
  }

  const first = options.pair ?? 1;
  const [{ simulator }] = runs;
  const defect = defectOf(chip.protocol?.circuit ?? circuit, options);
  const paths = await chosenIddtPaths(setting, options, simulator.timing.delays);
  const { rows, shown } = await examinePairs({ chip, runs, first, paths, defect, options, job });

  const resolution = { charge: options.chargeResolution, time: options.timeResolution };
  let sites: SiteRow[] | undefined;
  if (resolution.charge !== undefined || resolution.time !== undefined) {
    if (options.delayMode === "inertial") {
      job.warn("with inertial delay a pulse appears all at once, so some sizes will be too small to trust.");
    }
    sites = await smallestInRuns(chip, runs, first, { ...simulation, ...job.run, resolution });
  }

  checkResponses(job, loaded.comparison);
  checkMeasured(job, rows, options);
  const ending = job.end();
  const findings = {
    circuit,
    model: options.model,
    simulator,
    source,
    omitted,
    rows,
    shown,
    sites,
    stopped: ending.stopped,
  };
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

interface Group {
  readonly capture: Pick<Chip, "circuit">;
  readonly pairs: readonly Pair[];
}

/** At least one group, and none that is empty. */
function chosenPairs(
  all: readonly Group[],
  { pair, measured, good = [] }: CurrentOptions,
  file?: string,
): Group[] {
  const singly = all.flatMap(({ capture, pairs }) => pairs.map((each) => ({ capture, pairs: [each] })));
  const first = pair ?? 1;
  const holds = `the file holds ${counted(singly.length, "pair")}`;
  if (!singly[first - 1])
    throw new InputError(`there is no pair ${first}: ${holds}`, "Choose a pair that it has", { file });
  if (pair) return [singly[first - 1]];

  if (singly.length > 1 && (measured !== undefined || good.length > 0)) {
    throw new InputError(`a measured waveform belongs to one pair, and ${holds}`, "Say which with `pair`");
  }
  return all.filter(({ pairs }) => pairs.length > 0);
}

function checkMeasured(job: RunningJob, [row]: readonly PairRow[], { measured }: CurrentOptions): void {
  if (measured === undefined) return;
  const name = fileOf(measured) ?? "the measured waveform";
  if (!row) return job.fail(`the run stopped before ${name} was judged.`);

  const { failed = [], doubts = [] } = row.measured ?? {};
  const above = failed.filter((detector) => detector !== "doubt");
  if (above.length > 0) job.fail(`${name} is above its limit for ${above.join(", ")}.`);
  for (const doubt of doubts) job.fail(`the measurement is in doubt: ${doubt}`);
}
