// Path tests of a placed design with a clock tree, applied in Icarus under the delays that OpenSTA gives it.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { generateTests, insertScan, loadChip, writeTestbench } from "../src/index.js";

const SAMPLED_GATES = 50;
const JUST_BEYOND = 0.005;

function expression(formula, names) {
  if (formula.op === "input") return names[formula.index];
  if (formula.op === "constant") return `1'b${formula.value}`;
  if (formula.op === "not") return `~(${expression(formula.operand, names)})`;
  const operator = { and: "&", or: "|", xor: "^" }[formula.op];
  return `(${formula.operands.map((operand) => expression(operand, names)).join(operator)})`;
}

/** The library's own models have no module paths for SDF to annotate. */
function modelOf({ name, pins, outputs: [{ pin, formula }], states: [state] }) {
  const [names, output] = [[...pins, "state"], pins[pin]];
  const inputs = pins.filter((each) => each !== output);
  const clock = state && expression(state.clock, names);
  return `module ${name} (input ${inputs}, output ${output});
    ${state ? `reg state; always @(posedge ${clock}) state <= ${expression(state.data, names)};` : ""}
    buf (${output}, ${expression(formula, names)});
    specify ${(state ? [clock] : inputs).map((input) => `(${input} => ${output}) = (0, 0);`).join(" ")} endspecify
  endmodule`;
}

/** What Icarus can apply of OpenSTA's SDF. It has no timing checks, so a path ends at its pin. */
function cellDelays(sdf) {
  return [...sdf.matchAll(/\(CELLTYPE "(sky\w+)"\)\s*\(INSTANCE (\S+)\)([^]*?)(?=\(CELL\b|$)/g)].map(
    ([, type, instance, body]) => {
      const arcs = [...body.matchAll(/IOPATH (\w+ \w+) \([\d.]*::([\d.]+)\) \([\d.]*::([\d.]+)\)/g)];
      return {
        type,
        instance,
        arcs: new Map(arcs.map(([, pins, rise, fall]) => [pins, [Number(rise), Number(fall)]])),
      };
    },
  );
}

function sdfOf(cells, slow?, extra = 0) {
  const entries = cells.map(({ type, instance, arcs }) => {
    const values = (delays) =>
      delays.map((delay) => `(${(delay + (instance === slow ? extra : 0)).toFixed(3)})`).join(" ");
    const paths = [...arcs].map(([pins, delays]) => `(IOPATH ${pins} ${values(delays)})`);
    return `(CELL (CELLTYPE "${type}") (INSTANCE ${instance}) (DELAY (ABSOLUTE ${paths.join(" ")})))`;
  });
  return `(DELAYFILE (SDFVERSION "3.0") (TIMESCALE 1ns)\n${entries.join("\n")})`;
}

test("tests pass at their period, and catch a delay just beyond the slack that they claim", async (context) => {
  needs(context, "data", "sta", "iverilog");
  const cwd = scratchFolder();
  const write = (file, text) => writeFileSync(join(cwd, file), text);
  const libraries = [gunzipSync(readFileSync(dataPath("liberty/sky130hd_tt.lib.gz")))];
  const placed = readFileSync(dataPath("flows/opensta/gcd_sky130hd.v"), "utf8").replace(
    /sky130\w+tap\w+ [^;]*;/g,
    "",
  );
  const { verilog: netlist } = await insertScan({ netlist: placed, libraries, chains: 12 });

  write("cells.lib", libraries[0]);
  write("chip.v", netlist);
  write("run.tcl", "read_liberty cells.lib\nread_verilog chip.v\nlink_design gcd\nwrite_sdf sta.sdf");
  execFileSync("sta", ["-no_splash", "-exit", "run.tcl"], { cwd, input: "", timeout: 100_000 });
  const cells = cellDelays(readFileSync(join(cwd, "sta.sdf"), "utf8"));

  async function prepare(period) {
    const chip = await loadChip({ netlist, libraries, sdf: sdfOf(cells), period });
    const tests = await generateTests(chip, { perGate: 1, sensitization: "robust", effort: "low" });
    const used = new Set(chip.flat.cells.filter(({ origin }) => origin === "library"));
    write("models.v", ["`timescale 1ns / 1ps", ...[...used].map(modelOf)].join("\n"));
    write("tb.v", [...writeTestbench(chip, tests)].join(""));
    execFileSync(
      "iverilog",
      ["-gspecify", '-DATSPEED_SDF="chip.sdf"', "-s", "atspeed_testbench", "tb.v", "chip.v", "models.v"],
      { cwd },
    );
    return { chip, tests };
  }
  function verdict(slow?, extra?) {
    write("chip.sdf", sdfOf(cells, slow, extra));
    return /PASS|FAIL/.exec(spawnSync("vvp", ["-n", "a.out"], { cwd, encoding: "utf8" }).stdout)?.[0];
  }

  // Some paths do not fit this period, and are masked.
  expect((await prepare(2.5)).tests.counts.blocked).toBeGreaterThan(0n);
  expect(verdict()).toBe("PASS");

  const { chip, tests } = await prepare(5);
  expect([chip.timing.latency.latest > 0.1, tests.counts.blocked, verdict()]).toEqual([true, 0n, "PASS"]);

  // A fault's length takes the slower direction after an XOR, which its test need not.
  const xors = new Set(cells.filter(({ type }) => /xn?or/.test(type)).map(({ instance }) => instance));
  const slacks = new Map();
  for (const row of [...tests.statusCsv()].join("").trim().split(/\r?\n/).slice(1)) {
    const [status, , , length, pins] = row.split(",");
    const instances = pins.split(" ").flatMap((pin) => (pin.includes("/") ? pin.split("/")[0] : []));
    if (status !== "detected" || instances.some((instance) => xors.has(instance))) continue;
    for (const gate of instances.slice(1, -1))
      slacks.set(gate, Math.min(slacks.get(gate) ?? Infinity, 5 - Number(length)));
  }

  const sample = [...slacks]
    .filter((_, at) => at % Math.floor(slacks.size / SAMPLED_GATES) === 0)
    .slice(0, SAMPLED_GATES);
  expect(sample.length).toBe(SAMPLED_GATES);
  expect(sample.filter(([gate, slack]) => verdict(gate, slack + JUST_BEYOND) !== "FAIL")).toEqual([]);
});
