import { readFileSync } from "node:fs";
import { parseVhdl, type Source, type VhdlOptions } from "@atspeed/vhdl";
import { type AnalysisOptions, buildCdfg, findInfeasiblePaths, type Step } from "../src/index.js";

export const analyze = (sources: string | Source[], options: AnalysisOptions & VhdlOptions = {}) =>
  findInfeasiblePaths(parseVhdl(sources, options).map(buildCdfg), options);

export const example = (name: string) =>
  readFileSync(new URL(`../../../examples/vhdl/${name}`, import.meta.url), "utf8");

export const design = (ports: string, declarations: string, body: string) =>
  `library ieee; use ieee.std_logic_1164.all, ieee.numeric_std.all; entity e is port (${ports}); end;
architecture r of e is begin process ${declarations} begin\n${body}\nend process; end;`;

/** The branches of a path, without the steps that stand for its loops. */
export const branchesOf = (steps: readonly Step[]) =>
  steps
    .filter(({ text }) => !/ (ends|is left for an enclosing statement)$/.test(text))
    .map(({ line, holds }) => `${line}:${holds}`)
    .join();
