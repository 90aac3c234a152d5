// What outside tools make of the netlists that `transform` and `gf` write.
import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { checkChip, loadChip } from "@atspeed/flow";
import type { Context } from "../context.js";
import { Missing } from "../missing.js";
import { compared, type Row } from "../suite.js";

const AREA_TOLERANCE = 0.02;

function run({ settings }: Context, program: string, ...args: string[]): string {
  try {
    return execFileSync(program, args, { cwd: settings.scratch, encoding: "utf8", maxBuffer: 2 ** 28 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT")
      throw new Missing(`${program}: put it on the PATH`);
    throw error;
  }
}

async function unpackedSky130({ data, settings }: Context): Promise<string> {
  const file = join(settings.scratch, "cells.lib");
  await writeFile(file, gunzipSync(await readFile(await data.path("liberty/sky130hd_tt.lib.gz"))));
  return file;
}

/** Flip-flops, latches and clock gates become ports under their instances' names, so their clocks and resets are compared too. */
function toBlif(context: Context, netlist: string, blif: string): void {
  const stateful = "t:*__df* t:*__edf* t:*__sdf* t:*__dl[clrx]* t:*__sdl*";
  const script = [
    "read_liberty -lib cells.lib",
    `read_verilog ${netlist}`,
    "hierarchy -auto-top",
    `expose -evert ${stateful}`,
    "read_liberty -overwrite -ignore_miss_func cells.lib",
    "hierarchy -auto-top; flatten; aigmap; opt_clean -purge",
    `write_blif ${blif}`,
  ];
  run(context, "yosys", "-q", "-p", script.join("; "));
}

export async function* transformedChip(context: Context): AsyncIterable<Row> {
  const { full, scratch } = context.settings;
  const name = full ? "chips/openroad/ibex_sky130hd_gated.v" : "flows/opensta/gcd_sky130hd.v";
  const [original, result] = [join(scratch, "original.v"), join(scratch, "result.v")];
  const library = ["--liberty", await unpackedSky130(context)];
  // Yosys has no model of the filler cells.
  await writeFile(
    original,
    (await readFile(await context.data.path(name), "utf8")).replace(/^.*__tap.*$/gm, ""),
  );
  toBlif(context, original, "original.blif");

  const controlsOf = async (netlist: string): Promise<string> => {
    const chip = await loadChip({
      netlist: await readFile(netlist),
      libraries: [await readFile(library[1])],
    });
    const { json } = (await checkChip(chip)).summary();
    return JSON.stringify([json.clocks, json.resets, json.chains]);
  };
  const controls = await controlsOf(original);

  for (const to of ["de-morgan", "rgn"]) {
    const item = `${name.replace(/.*\/|_.*/g, "")}, ${to}`;
    const { json } = await context.atspeed([
      "transform",
      original,
      ...library,
      "--to",
      to,
      "--verify",
      "-o",
      result,
    ]);
    toBlif(context, result, "result.blif");
    const verdict = /Networks are (NOT EQUIVALENT|equivalent)/.exec(
      run(context, "berkeley-abc", "-c", "cec original.blif result.blif"),
    );
    yield compared({
      item,
      measure: "function, by ABC",
      reference: "equivalent",
      ours: verdict?.[1] ?? "undecided",
    });
    yield compared({
      item,
      measure: "clocks, resets and chains",
      reference: "the same",
      ours: (await controlsOf(result)) === controls ? "the same" : "other",
    });
    for (const measure of ["area", "delay"]) {
      const { before, after } = json[measure] as Record<string, number>;
      yield {
        item,
        measure,
        reference: before,
        ours: after,
        verdict: "not comparable",
        why: "before and after",
      };
    }
  }
}

export async function* synthesisedMultiplier(context: Context): AsyncIterable<Row> {
  const { full, scratch } = context.settings;
  const [written, wrapped, kept, patterns] = ["m.v", "bist.v", "kept.v", "m.pat"].map((name) =>
    join(scratch, name),
  );
  const library = ["--liberty", await unpackedSky130(context)];

  for (const field of full ? ["AES", "B-163"] : ["AES"]) {
    const outputs = ["-o", written, "--bist", wrapped, "--patterns", patterns];
    const costs = (await context.atspeed(["gf", field, ...library, ...outputs])).json.costs as Record<
      string,
      { area: number }
    >;
    // Yosys takes minutes on a large one. The multiplier alone comes last, and is what is graded.
    const versions = field === "AES" ? { bist: wrapped, testable: written } : { testable: written };
    for (const [version, netlist] of Object.entries(versions)) {
      const script = `read_liberty -lib cells.lib; read_verilog ${netlist}; synth -flatten -auto-top; stat -liberty cells.lib; write_verilog ${kept}`;
      const reference = Number(
        /Chip area for module .*: (\S+)/.exec(run(context, "yosys", "-p", script))?.[1],
      );
      const ours = costs[version].area;
      const verdict = Math.abs(ours / reference - 1) <= AREA_TOLERANCE ? "reproduced" : "differs";
      yield { item: `${field}, ${version}`, measure: "area, µm²", reference, ours, verdict };
    }

    for (const model of ["transition", "stuck-at"]) {
      const { json } = await context.atspeed(["grade", kept, patterns, ...library, "--model", model]);
      yield compared({
        item: field,
        measure: `${model} faults detected`,
        reference: String(json.faults),
        ours: String(json.detected),
      });
    }
  }
}
