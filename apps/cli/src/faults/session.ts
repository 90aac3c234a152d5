// What classify, atpg and grade have in common.
import { InputError, testRules } from "@atspeed/circuit";
import { writeCsv } from "@atspeed/pattern-io";
import { designFiles, loadDesign } from "../design/load.js";
import { testModeOf } from "../frame/options.js";
import { checkDestinations, writeOutput } from "../frame/output.js";
import type { Result, Row } from "../frame/print.js";
import { stopReason, stopRow, withRun } from "../frame/run.js";
import { models } from "../models/index.js";
import { present, sharesOf } from "../report/page.js";
import type { FaultModel, ModelExtras, ModelRequest } from "./model.js";
import type { FaultFlags } from "./options.js";

type ModelLoaders = Readonly<Record<string, () => Promise<{ model: FaultModel }>>>;

interface Outcome {
  readonly extras: ModelExtras;
  readonly json: object;
  readonly rows: readonly Row[];
  /** How the faults divide, for the page. */
  readonly classes: Record<string, bigint>;
  /** How the tests launch, where that is not what `--launch` says. */
  readonly launch?: string;
  /** Requested checks, which run after the result is printed. */
  readonly check?: () => void;
}

/** Loads the design and the model, lets `work` use them, and reports its outcome. */
export async function runSession(
  netlist: string,
  flags: FaultFlags,
  files: {
    readonly reads?: readonly (string | undefined)[];
    readonly writes?: readonly (string | undefined)[];
  },
  work: (model: FaultModel, request: ModelRequest) => Promise<Outcome>,
): Promise<void> {
  const { reads = [], writes = [] } = files;
  checkDestinations(
    [...writes, flags.statusCsv, flags.saveFaults, flags.report],
    [...designFiles(netlist, flags), ...reads, flags.paths, flags.topUp, flags.candidates, flags.gateDelays],
  );
  // A fault list may be saved over itself, with its new statuses.
  checkDestinations([...writes, flags.statusCsv, flags.report], [flags.faults]);
  await withRun(flags, async (run) => {
    const design = await loadDesign(netlist, flags);
    const { effort, fill, seed } = flags;
    const options = { ...testModeOf(flags, design), effort, fill, seed, ...run };
    // Refuses a bad constraint also where the model has no use for it.
    testRules(design.circuit, options);
    const { model } = await (models as ModelLoaders)[flags.model]();
    const {
      extras,
      json,
      rows,
      classes,
      launch = flags.launch,
      check,
    } = await work(model, { design, options, flags });
    const stopped = stopReason(run);
    if (flags.statusCsv !== undefined) writeStatusList(flags.statusCsv, flags.model, extras);
    const hasLaunch = design.circuit.flipFlopCount > 0 && model.vectors !== 1;
    const result: Result = {
      json: { circuit: design.circuit.name, model: flags.model, launch, ...json, ...extras.json, stopped },
      rows: [
        ["Circuit", design.circuit.name],
        ["Fault model", flags.model],
        ["Launch", hasLaunch ? launch : undefined],
        ...rows,
        ...(extras.rows ?? []),
        stopRow(stopped),
      ],
      tables: extras.tables,
    };
    await present(flags, result, {
      title: `${design.circuit.name}: ${flags.model} faults`,
      sections: async () => [sharesOf("Fault classes", classes), ...((await extras.report?.()) ?? [])],
    });
    check?.();
  });
}

function writeStatusList(file: string, model: string, { statusList }: ModelExtras): void {
  if (!statusList)
    throw new InputError(`the ${model} model gives no status list here`, "Leave out --status-csv");
  const { columns, rows } = statusList();
  writeOutput(file, writeCsv(columns, rows));
}
