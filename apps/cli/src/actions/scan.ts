import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { deliverTests, insertScan, type ScanInsertionOptions } from "@atspeed/flow";
import { runYosys } from "@atspeed/runner";
import { checkDestinations, explainFileError } from "@atspeed/runner/files";
import type { Call } from "../frame/call.js";
import { inputOf } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { withSignal } from "../frame/signal.js";
import { hideProgress, note, progressBar } from "../frame/terminal.js";
import { withExecutor } from "../scale/executor.js";

type Files = { output: string } & Partial<
  Record<"spf" | "scanDef" | `${"functional" | "shift" | "capture"}Sdc`, string>
>;

/** Gives `work` the design with all that the flags say of it, Yosys, threads, a progress bar and a signal. */
function runOnDesign(call: Call, work: (options: ScanInsertionOptions) => Promise<void>): Promise<void> {
  const design = { ...call.chipOptions, ...call.options, netlist: call.args.map(inputOf), yosys: runYosys };
  return withExecutor(call.flags, async (executor) => {
    const onProgress = await progressBar();
    await withSignal(call.flags.timeLimit, (signal) =>
      work({ ...design, executor, signal, onProgress }).finally(hideProgress),
    );
  });
}

export function scan(call: Call<object, Files>): Promise<void> {
  const { flags } = call;
  return runOnDesign(call, async (options) => {
    const inserted = await insertScan(options);

    writeOutput(flags.output, inserted.verilog);
    if (flags.spf !== undefined) writeOutput(flags.spf, () => inserted.spf());
    if (flags.scanDef !== undefined) writeOutput(flags.scanDef, () => inserted.scanDef());
    for (const mode of ["functional", "shift", "capture"] as const) {
      const file = flags[`${mode}Sdc`];
      if (file !== undefined) writeOutput(file, () => inserted.sdc(mode));
    }
    await present(call, inserted);
  });
}

export function flow(call: Call<object, { output: string }>): Promise<void> {
  const { args, flags } = call;
  const inFolder = (name: string): string => join(flags.output, name);
  try {
    mkdirSync(flags.output, { recursive: true });
  } catch (error) {
    throw explainFileError(error, "write", flags.output);
  }
  const report = inFolder("report.html");
  checkDestinations([report, inFolder("scan.v"), inFolder("synthesised.v")], args);

  return runOnDesign(call, async (options) => {
    const delivery = await deliverTests({
      ...options,
      onFile: (name, content) => void writeOutput(inFolder(name), content),
    });
    await present({ ...call, flags: { ...flags, report } }, delivery);
    if (!flags.json) note(`the files are in ${flags.output}. Start with ${report}.`);
  });
}
