import { InputError, X } from "@atspeed/circuit";
import { CurrentSimulator, smallestDefects } from "@atspeed/iddt-sim";
import { counted } from "@atspeed/netlist-io";
import { designFiles, loadDesign } from "../design/load.js";
import { testModeOf } from "../frame/options.js";
import { checkDestinations, writeOutput } from "../frame/output.js";
import { stopReason, withRun } from "../frame/run.js";
import { failCheck, warn } from "../frame/terminal.js";
import { checkResponses, loadPatterns } from "../patterns/load.js";
import { present } from "../report/page.js";
import type { IddtFlags } from "./flags.js";
import { examinePairs, formatOf, plotOf, writeWaveforms } from "./pairs.js";
import { resultOf } from "./result.js";
import { checkFlags, defectOf, modelOptions } from "./setup.js";
import { siteRows, sitesCsv } from "./sizes.js";

export function iddt(netlist: string, patterns: string, flags: IddtFlags): Promise<void> {
  const { output = [], good = [], measured, chargeResolution: charge, timeResolution: time } = flags;
  checkFlags(flags);
  output.forEach(formatOf);
  checkDestinations(
    [...output, flags.sitesCsv, flags.report],
    [...designFiles(netlist, flags), patterns, flags.technology, flags.gateDelays, measured, ...good],
  );
  return withRun(flags, async (run) => {
    const design = await loadDesign(netlist, flags);
    const { circuit } = design;
    const loaded = await loadPatterns(patterns, design, testModeOf(flags, design));
    const first = flags.pair ?? 1;
    const holds = `the file holds ${counted(loaded.pairs.length, "pair")}`;
    if (first > loaded.pairs.length) {
      throw new InputError(`there is no pair ${first}: ${holds}`, "Choose a pair that it has", {
        file: patterns,
      });
    }
    const pairs = flags.pair ? [loaded.pairs[first - 1]] : loaded.pairs;
    if (pairs.length > 1 && (measured !== undefined || good.length > 0)) {
      throw new InputError(`a measured waveform belongs to one pair, and ${holds}`, "Say which with --pair");
    }
    if (pairs.some(({ v1, v2 }) => v1.includes(X) || v2.includes(X))) {
      warn("some pairs have x values, which draw no current here. Give the values that the tester applies.");
    }

    const options = modelOptions(design, flags);
    const simulator = new CurrentSimulator(circuit, options);
    const defect = defectOf(circuit, flags);
    const { rows, shown } = await examinePairs({ circuit, simulator, pairs, first, defect, flags, run });
    if (shown) for (const file of output) writeWaveforms(file, circuit, shown);

    const wantsSizes = charge !== undefined || time !== undefined;
    if (wantsSizes && flags.delayMode === "inertial") {
      warn("with inertial delay a pulse appears all at once, so some sizes will be too small to trust.");
    }
    const resolution = { charge, time };
    const sites = wantsSizes
      ? siteRows(circuit, await smallestDefects(circuit, pairs, { ...options, ...run, resolution }), first)
      : undefined;
    if (sites && flags.sitesCsv) writeOutput(flags.sitesCsv, sitesCsv(sites));

    await present(
      flags,
      resultOf({ circuit, model: flags.model, simulator, rows, shown, sites, stopped: stopReason(run) }),
      {
        title: `${circuit.name}: transient supply current`,
        sections: () => (shown ? [{ kind: "picture", title: "Waveforms", svg: plotOf(circuit, shown) }] : []),
      },
    );
    checkResponses(loaded.comparison);
    const failed = rows[0]?.measured?.failed ?? [];
    if (failed.length > 0) failCheck(`${measured} is above its limit for ${failed.join(", ")}.`);
    if (measured !== undefined && rows.length === 0)
      failCheck(`the run stopped before ${measured} was judged.`);
  });
}
