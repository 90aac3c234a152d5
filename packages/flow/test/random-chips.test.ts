// Random chips with scan, from netlist to testbench. What is written must pass in Icarus, and what is called
// detected must fail the chip.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { InputError, seededRandom } from "@atspeed/circuit";
import { type Block, Level } from "@atspeed/design";
import { dataPath, needs, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { LIBERTY, MODELS } from "../../chip-sim/test/support/cells.js";
import { spell } from "../../chip-sim/test/support/chip.js";
import { type Bench, icarusStrobes } from "../../chip-sim/test/support/icarus.js";
import { strobesOf } from "../../chip-sim/test/support/strobes.js";
import { generateTests, gradeTests, loadChip, writeStil, writeTestbench } from "../src/index.js";
import { escapes, faultsCalled, programOf } from "./support/injection.js";
import { randomScanChip } from "./support/scan-chip.js";

const CHIPS = Number(process.env.ATSPEED_FUZZ ?? 16);
const POWER_UP = "POWER_UP=1'bx";

/** The program with a strobe of all outputs at the end of each cycle. */
function strobingEveryCycle(program: readonly Block[], { ports }: Bench["chip"]): Block[] {
  const pins = Int32Array.from([...ports.keys()].filter((pin) => ports[pin].direction !== "input"));
  const values = new Uint8Array(pins.length).fill(Level.Unknown);
  return program.map(({ label, runs }) => ({
    label,
    runs: runs.map((run) => ({
      ...run,
      events: [...run.events, { kind: "strobe", time: run.period, pins, values }],
    })),
  }));
}

function runTestbench(testbench: Iterable<string>, netlist: string, models = MODELS): string {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "all.v"), [models, netlist, ...testbench].join(""));
  execFileSync(
    "iverilog",
    ["-g2012", `-D${POWER_UP}`, "-DUNIT_DELAY=#0.01", "-s", "atspeed_testbench", "-o", "all", "all.v"],
    {
      cwd,
    },
  );
  return execFileSync("vvp", ["-n", "all"], { cwd, encoding: "utf8", timeout: 30_000 });
}

test.for([
  { model: "stuck-at", breaksRules: false },
  { model: "stuck-at", breaksRules: true },
  { model: "transition", breaksRules: false },
  { model: "transition", breaksRules: true },
] as const)(
  "$model tests hold on random chips (rules broken: $breaksRules)",
  async ({ model, breaksRules }, context) => {
    needs(context, "iverilog");
    const benches: (Bench & { strobes: number[] })[] = [];
    let injected = 0;

    for (let seed = 0; seed < CHIPS; seed++) {
      const { chip: design, structures } = randomScanChip(seededRandom(seed, model.length), { breaksRules });
      const netlist = design.verilog();
      const about = `seed ${seed}: ${[...structures].join(", ")}\n${netlist}`;
      const chip = await loadChip({ netlist, libraries: [LIBERTY] });
      const tests = await generateTests(chip, { model });

      if (chip.scan?.status !== "chains") {
        expect([...structures].join(), about).toContain("!");
        expect(() => writeStil(chip, tests), about).toThrow(InputError);
        continue;
      }
      expect(runTestbench(writeTestbench(chip, tests), netlist), about).toMatch(/^PASS/);
      const readBack = await gradeTests(chip, [...writeStil(chip, tests)].join(""), { model });
      expect(readBack.comparison, about).toMatchObject({ mismatches: 0, unconfirmed: 0 });
      expect(readBack.counts.detected, about).toBe(tests.counts.detected);

      const [flat, program] = [chip.flat!, programOf(tests)];
      const detected = faultsCalled("detected", tests);
      expect(escapes(flat, program, detected), about).toEqual([]);
      const redundant = faultsCalled("redundant", tests);
      expect(new Set(escapes(flat, program, redundant)), about).toEqual(new Set(redundant));
      injected += detected.length;

      const strobing = strobingEveryCycle(program, design);
      benches.push({ chip: design, program: strobing, strobes: strobesOf(flat, strobing) });
    }

    // Icarus may know more only where a loop races.
    icarusStrobes(benches, MODELS, [POWER_UP]).forEach((theirs, index) => {
      const { chip, strobes } = benches[index];
      const hasLoop = chip.instances.some(({ pins }) => pins.X?.startsWith("loop"));
      const known = hasLoop
        ? theirs.map((level, at) => (strobes[at] === Level.Unknown ? Level.Unknown : level))
        : theirs;
      expect(spell(strobes), chip.verilog()).toBe(spell(known));
    });
    expect(benches.length).toBeGreaterThan(CHIPS / 2);
    expect(injected).toBeGreaterThan(20 * CHIPS);
  },
);

test("the testbenches of random chips pass with sky130's own models", async (context) => {
  needs(context, "iverilog", "data");
  const [library, models] = [
    dataPath("liberty", "sky130hd_tt.lib.gz"),
    dataPath("models", "sky130_fd_sc_hd.v.gz"),
  ].map((path) => gunzipSync(readFileSync(path)).toString());

  for (let seed = 0; seed < CHIPS / 4; seed++) {
    const netlist = randomScanChip(seededRandom(seed), { ownCells: false }).chip.verilog();
    const chip = await loadChip({ netlist, libraries: [library] });
    for (const model of ["stuck-at", "transition"] as const) {
      const testbench = writeTestbench(chip, await generateTests(chip, { model }));
      expect(runTestbench(testbench, netlist, models), netlist).toMatch(/^PASS/);
    }
  }
});
