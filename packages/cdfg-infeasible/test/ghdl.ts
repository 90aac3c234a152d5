// Replays one process in GHDL. The source is instrumented as text, so our parser has no part in it.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@atspeed/testing";
import type { Witness } from "../src/index.js";

const PROBE = `function probe(line : integer; holds : boolean) return boolean is begin
  report "step " & integer'image(line) & ":" & boolean'image(holds); return holds; end;`;

function instrument(source: string) {
  const lineAt = (offset: number) => source.slice(0, offset).split("\n").length;
  const branches =
    /(?<!\bend\s+)\b(if|elsif|while)\b(\s*)([^;]*?)\b(then|loop)\b|\bwhen\b[^;]*?=>|\bprocess\b(?!\s*\w*\s*;)/gi;
  return source.replace(branches, (all, keyword, blank, condition, closing, offset) => {
    if (keyword)
      return `${keyword} probe(${lineAt(offset + keyword.length + blank.length)}, ${condition}) ${closing}`;
    return /^when/i.test(all) ? `${all} report "step ${lineAt(offset)}:true";` : `process@${lineAt(offset)}`;
  });
}

/** Per starting state, the branches that the process on this line takes. `packages` are analysed first. */
export function replay(text: string, line: number, states: readonly Witness[], packages = ""): string[][] {
  const source = instrument(text.replaceAll("\r", "").replace(/--.*/g, ""));
  const [, context, ports, shared] =
    /^([^]*?)\bentity\b[^]*?\bport\s*\(([^]*?)\)\s*;\s*end\b[^]*?\barchitecture\b[^]*?\bis\b([^]*?)\bbegin\b/i.exec(
      source,
    )!;
  const [, locals, body] = new RegExp(`process@${line}\\b\\s*(?:\\([^)]*\\))?([^]*)`)
    .exec(source)![1]
    .match(/^([^]*?)\bbegin\b([^]*?)\bend\s+process/i)!;
  const signals = ports.split(";").map((port) => `signal ${port.replace(/:\s*(in|out)\b/i, ":")};`);
  const variables = [...locals.matchAll(/\bvariable\b([^:]*):/gi)].flatMap(([, names]) =>
    names
      .toLowerCase()
      .split(",")
      .map((name) => name.trim()),
  );
  const runs = states.map((state) => {
    const values = Object.entries(state).filter(([name]) => !name.includes("'"));
    const set = ([name, value]: string[]) =>
      `${name} ${variables.includes(name.toLowerCase().split(/[(.]/)[0]) ? ":=" : "<="} ${value};`;
    const clocks = Object.keys(state)
      .filter((name) => name.endsWith("'event") && state[name] === "true")
      .map((name) => name.split("'")[0]);
    const now = clocks.map((clock) => [clock, state[clock] ?? "'0'"]);
    const before = now.map(([clock, value]) => [
      clock,
      state[`${clock}'last_value`] ?? (value === "'1'" ? "'0'" : "'1'"),
    ]);
    return `${values.map(set).join(" ")} wait for 1 ns; ${before.map(set).join(" ")} wait for 1 ns;
      ${now.map(set).join(" ")} wait for 0 ns; report "step start"; activation; wait for 1 ns;`;
  });
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "replay.vhd"),
    `${packages}\n${context} entity replay is end; architecture run of replay is ${signals.join("\n")} ${shared} ${PROBE}
    begin process ${locals} procedure activation is begin ${body} end; begin ${runs.join("\n")} wait; end process; end;`,
  );
  const output = execFileSync(
    "ghdl",
    ["-c", "-fsynopsys", "-fexplicit", "replay.vhd", "-r", "replay", "--ieee-asserts=disable"],
    {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  return output
    .split("step start")
    .slice(1)
    .map((run) => [...run.matchAll(/step (\S+)/g)].map(([, step]) => step));
}
