import { insertScan } from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";

type Files = { output: string } & Partial<
  Record<"spf" | "scanDef" | `${"functional" | "shift" | "capture"}Sdc`, string>
>;

export async function scan(call: Call<object, Files>): Promise<void> {
  const { flags } = call;
  const inserted = await insertScan({ ...call.chipOptions, ...call.options });

  writeOutput(flags.output, inserted.verilog);
  if (flags.spf !== undefined) writeOutput(flags.spf, inserted.spf());
  if (flags.scanDef !== undefined) writeOutput(flags.scanDef, inserted.scanDef());
  for (const mode of ["functional", "shift", "capture"] as const) {
    const file = flags[`${mode}Sdc`];
    if (file !== undefined) writeOutput(file, inserted.sdc(mode));
  }
  await present(call, inserted);
}
