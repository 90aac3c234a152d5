// The commands that make a circuit.
import { InputError } from "@atspeed/circuit";
import * as flow from "@atspeed/flow";
import { formatOfFileName } from "@atspeed/netlist-io";
import type { Call } from "../frame/call.js";
import { inputOf } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";
import { present } from "../frame/present.js";
import { withSignal } from "../frame/signal.js";
import { note, warn } from "../frame/terminal.js";
import { netlistSaver } from "./netlist.js";

export async function transform(
  call: Call<flow.TransformOptions, { output?: string; against?: string; universalTests?: string }>,
): Promise<void> {
  const { flags, options, chipOptions } = call;
  const { output, against, universalTests } = flags;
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
      : await flow.loadChip({ ...chipOptions, netlist: inputOf(against), format: undefined, sdf: undefined, sdc: undefined });

  await withSignal(flags.timeLimit, async (signal) => {
    const universal = universalTests !== undefined;
    const transformed = await flow.transformChip(chip, { ...options, against: other, universal, signal });
    const { circuit, verilog, tests } = transformed;
    if (output !== undefined && verilog && formatOfFileName(output) === "verilog") writeOutput(output, verilog);
    else if (save) {
      if (verilog) warn("only Verilog keeps the cells, clocks, resets and scan. End the name in .v for that.");
      save({ circuit, flat: chip.flat });
    }
    if (universalTests !== undefined && tests) writeOutput(universalTests, () => flow.writePatterns(chip, tests));
    await present(call, transformed);
  });
}

export function gf(
  call: Call<flow.MultiplierOptions, { output?: string; patterns?: string; bist?: string }>,
): Promise<void> {
  const { output, patterns, bist, timeLimit } = call.flags;
  const save = output === undefined ? undefined : netlistSaver(output, call.listeners);
  const isVerilog = output !== undefined && formatOfFileName(output) === "verilog";
  if ((isVerilog || bist !== undefined) && !call.options.libraries && !call.options.plain)
    note("synthesis rebuilds plain gates, and the vectors then miss faults. Add --liberty for cells that it keeps.");

  return withSignal(timeLimit, async (signal) => {
    const options = { ...call.options, selfTest: bist !== undefined, signal };
    const multiplier = await flow.buildMultiplier(call.args[0], options).catch((error: unknown) => {
      if (error !== signal.reason) throw error;
    });
    if (!multiplier) return present(call, unbuilt(call.args[0], signal));

    const { cells, tests } = multiplier;
    if (isVerilog && cells) writeOutput(output, cells);
    else save?.(multiplier);
    if (patterns !== undefined && tests)
      writeOutput(patterns, () => flow.writePatterns(multiplier, tests, { responses: true }));
    if (bist !== undefined && multiplier.bist) writeOutput(bist, multiplier.bist);
    if (!tests && (patterns ?? bist) !== undefined) warn("the run stopped before there were tests to write.");
    await present(call, multiplier);
  });
}

function unbuilt(polynomial: string, signal: AbortSignal): flow.Result {
  const stopped = (signal.reason as Error).name === "TimeoutError" ? "time-limit" : "interrupt";
  return {
    stopped,
    failures: ["the run stopped before the multiplier was whole, so nothing is written."],
    work: { seconds: performance.now() / 1000 },
    summary: () => ({
      json: { polynomial, stopped },
      rows: [
        ["Polynomial", polynomial],
        ["Cut short by", stopped.replace("-", " ")],
      ],
    }),
  };
}
