import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Circuit, Pair } from "@atspeed/circuit";
import { writeNetlist } from "@atspeed/netlist-io";
import { writePatterns } from "@atspeed/pattern-io";
import type { Context } from "../context.js";

/** How many faults of the model the independent checker finds detected, or `undefined` if it ran out of time. */
export async function detectedByRefcheck(
  context: Context,
  circuit: Circuit,
  pairs: readonly Pair[],
  model: string,
): Promise<bigint | undefined> {
  const [netlist, patterns] = ["graded.bench", "graded.pat"].map((name) =>
    join(context.settings.scratch, name),
  );
  await writeFile(netlist, writeNetlist(circuit, { format: "bench" }));
  await writeFile(patterns, writePatterns(circuit, { pairs }));
  const { stdout, stopped } = await context.refcheck("grade", netlist, model, patterns);
  return stopped ? undefined : BigInt(/\d+/.exec(stdout)![0]);
}
