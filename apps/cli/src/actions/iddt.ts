import { InputError } from "@atspeed/circuit";
import { chipForTests, type CurrentOptions, simulateCurrent } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { testsOf } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { runOnChip } from "../frame/run.js";

function formatOf(file: string): "csv" | "vcd" | "svg" {
  const format = /\.(csv|vcd|svg)(\.gz)?$/i.exec(file)?.[1].toLowerCase();
  if (format === "csv" || format === "vcd" || format === "svg") return format;
  throw new InputError("the name does not say which format to write", "End it in .csv, .vcd or .svg", {
    file,
  });
}

export function iddt(call: Call<CurrentOptions, { output?: string[]; sitesCsv?: string }>): Promise<void> {
  const { output = [], sitesCsv } = call.flags;
  const formats = output.map(formatOf);
  if (sitesCsv !== undefined && !call.options.chargeResolution && !call.options.timeResolution) {
    throw new InputError("--sites-csv does nothing alone", "Add --charge-resolution or --time-resolution");
  }

  return runOnChip(call, async (chip, options) => {
    const fitted = await chipForTests(chip, testsOf(call.args[1]), call.chipOptions);
    const currents = await simulateCurrent(...fitted, options);
    const { waveforms } = currents;
    if (waveforms) output.forEach((file, at) => writeOutput(file, waveforms(formats[at])));
    if (sitesCsv !== undefined && currents.sitesCsv) writeOutput(sitesCsv, currents.sitesCsv());
    await present(call, currents);
  });
}
