import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@atspeed/testing";

/** Whether Yosys proves two designs equal, edge by edge, once the added ports are dropped and those inputs are 0. */
export function yosysProvesEqual(
  liberty: string,
  before: string,
  after: string,
  { flat, addedPorts, zeroInputs },
) {
  const cwd = scratchFolder();
  const top = flat.top.name;
  const prepare = (file: string, name: string, edits: string[]) => [
    "read_liberty -ignore_miss_func cells.lib",
    `read_verilog ${file}`,
    `hierarchy -top ${top}; proc; flatten; cd ${top}`,
    ...edits,
    `cd; rename ${top} ${name}; opt_expr; opt_clean; tribuf -formal; clk2fflogic; design -stash ${name}`,
  ];
  const zeros = zeroInputs.flatMap((name) => [`delete -port ${name}`, `connect -set ${name} 1'b0`]);
  const dropped = addedPorts
    .filter(({ direction }) => direction === "output")
    .map(({ name }) => `delete -port ${name}`);
  const shared = addedPorts.length === 0 ? zeros : [];

  const script = [
    ...prepare("before.v", "gold", shared),
    ...prepare("after.v", "gate", [...zeros, ...dropped]),
    "design -copy-from gold gold; design -copy-from gate gate",
    "equiv_make gold gate both; hierarchy -top both; equiv_simple -seq 2; equiv_induct; equiv_status -assert",
  ];
  for (const [name, text] of Object.entries({
    "cells.lib": liberty,
    "before.v": before,
    "after.v": after,
    "run.ys": script.join("\n"),
  }))
    writeFileSync(join(cwd, name), text);

  const { status, stdout, stderr } = spawnSync("yosys", ["-q", "run.ys"], { cwd, encoding: "utf8" });
  if (status !== 0 && !/unproven/.test(stdout + stderr)) throw new Error(stdout + stderr);
  return status === 0;
}
