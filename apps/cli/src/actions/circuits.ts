// The commands that make a circuit.
import { InputError } from "@atspeed/circuit";
import * as flow from "@atspeed/flow";
import type { Call } from "../frame/call.js";
import { inputOf } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { warn } from "../frame/terminal.js";
import { netlistSaver } from "./netlist.js";

export async function transform(
  call: Call<flow.TransformOptions, { output?: string; against?: string }>,
): Promise<void> {
  const { flags, options, chipOptions } = call;
  const { output, against } = flags;
  if (output !== undefined && !options.to)
    throw new InputError("no transform is named", "Add --to, such as --to rgn");
  if (/\.(aig|aag)(\.gz)?$/i.test(output ?? "")) {
    warn("AIGER has only two-input AND gates, so the written circuit may have other paths and tests.");
  }
  const save = output === undefined ? undefined : netlistSaver(output, call.listeners);

  const chip = await flow.loadChip(chipOptions);
  const other =
    against === undefined
      ? undefined
      : await flow.loadChip({
          ...chipOptions,
          netlist: inputOf(against),
          format: undefined,
          sdf: undefined,
          sdc: undefined,
        });
  const transformed = await flow.transformChip(chip, { ...options, against: other });
  save?.({ circuit: transformed.circuit, flat: chip.flat });
  await present(call, transformed);
}

export async function gf(
  call: Call<flow.MultiplierOptions, { output?: string; patterns?: string; bist?: string }>,
): Promise<void> {
  const { output, patterns, bist } = call.flags;
  const save = output === undefined ? undefined : netlistSaver(output, call.listeners);
  const multiplier = await flow.buildMultiplier(call.args[0], call.options);

  save?.(multiplier);
  if (patterns !== undefined && multiplier.tests) {
    writeOutput(patterns, flow.writePatterns(multiplier, multiplier.tests, { responses: true }));
  }
  if (bist !== undefined && multiplier.bist) writeOutput(bist, multiplier.bist());
  await present(call, multiplier);
}
