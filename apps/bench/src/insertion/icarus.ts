// The written testbenches in Icarus Verilog, on the foundry's own models of the cells.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { timeProgram } from "../timing.js";
import { type Inserted, readText } from "./inserted.js";

/** `models` are sky130's, without and with supply pins. Returns how many patterns passed, and throws if one fails. */
export async function patternsPassed(
  { folder }: Inserted,
  model: string,
  models: readonly [plain: string, powered: string],
  most = Infinity,
): Promise<number> {
  const isPowered = (await readText(join(folder, "scan.v"))).includes(".VPWR(");
  await writeFile(join(folder, "cells.v"), await readText(models[Number(isPowered)]));
  await writeFile(join(folder, "tb.v"), firstPatterns(await readText(join(folder, `${model}_tb.v`)), most));

  const defines = ["-DUNIT_DELAY=#0.02", ...(isPowered ? ["-DUSE_POWER_PINS"] : [])];
  await timeProgram("iverilog", [...defines, "-s", "atspeed_testbench", "tb.v", "scan.v", "cells.v"], {
    cwd: folder,
  });
  const { stdout } = await timeProgram("vvp", ["-n", "a.out"], { cwd: folder });
  return Number(/^PASS: (\d+)/m.exec(stdout)?.[1] ?? 0);
}

/** The load before a pattern unloads the one before it, so the cut goes between that load and the pattern. */
function firstPatterns(testbench: string, count: number): string {
  const cut = [...testbench.matchAll(/^ {4}begin_test\(/gm)][count]?.index;
  if (cut === undefined) return testbench;
  return testbench.slice(0, cut) + testbench.slice(testbench.lastIndexOf("    if (mismatches == 0)"));
}
