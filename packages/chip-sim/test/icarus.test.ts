import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { seededRandom } from "@atspeed/circuit";
import { type CellLibrary, Level } from "@atspeed/design";
import { parseLiberty } from "@atspeed/liberty";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { ChipSimulator, type SimulationOptions } from "../src/index.js";
import { MODELS } from "./support/cells.js";
import { spell } from "./support/chip.js";
import { randomFault } from "./support/faults.js";
import { icarusStrobes } from "./support/icarus.js";
import { expecting, randomChip, randomProgram, type Style } from "./support/random.js";
import { strobesOf } from "./support/strobes.js";

function randomBenches(count: number, firstSeed: number, style: Style = {}) {
  return Array.from({ length: count }, (_, index) => {
    const random = seededRandom(firstSeed + index);
    const chip = randomChip(random, style);
    return { random, chip, program: randomProgram(random, chip, 6, style) };
  });
}

/** Fails if Icarus contradicts a value, and returns the share of its values that are confirmed. */
function agreement(benches, theirs: number[][], library?: CellLibrary): number {
  let [known, confirmed] = [0, 0];
  benches.forEach(({ chip, program }, index) => {
    const ours = strobesOf(chip.flatten(library), program);
    const bothKnow = (_: number, at: number) =>
      ours[at] !== Level.Unknown && theirs[index][at] !== Level.Unknown;
    expect(theirs[index]).toHaveLength(ours.length);
    expect(spell(ours.filter(bothKnow)), `bench ${index}`).toBe(spell(theirs[index].filter(bothKnow)));
    known += theirs[index].filter((level) => level !== Level.Unknown).length;
    confirmed += ours.filter(bothKnow).length;
  });
  expect(known).toBeGreaterThan(200 * benches.length);
  return confirmed / known;
}

test.for<SimulationOptions["powerUp"]>(["x", 0, 1])(
  "every strobe is as in Icarus, from a power-up at %s",
  (powerUp, context) => {
    needs(context, "iverilog");
    const benches = randomBenches(40, 1000 * "x01".indexOf(String(powerUp)));
    const theirs = icarusStrobes(benches, MODELS, [`POWER_UP=1'b${powerUp}`]);
    benches.forEach(({ chip, program }, index) =>
      expect(spell(strobesOf(chip.flatten(), program, { powerUp })), `bench ${index}`).toBe(
        spell(theirs[index]),
      ),
    );
  },
);

test("Icarus contradicts no strobe of chips with loops", (context) => {
  needs(context, "iverilog");
  const benches = randomBenches(40, 3000, { loops: true });
  expect(agreement(benches, icarusStrobes(benches, MODELS, ["POWER_UP=1'bx"]))).toBeGreaterThan(0.95);
});

test("sky130's models contradict no strobe", (context) => {
  needs(context, "iverilog", "data");
  const library = parseLiberty(readFileSync(dataPath("liberty", "sky130hd_tt.lib.gz")));
  const models = gunzipSync(readFileSync(dataPath("models", "sky130_fd_sc_hd.v.gz"))).toString();
  const benches = randomBenches(40, 4000, { foundry: true });
  expect(agreement(benches, icarusStrobes(benches, models, ["UNIT_DELAY=#0.01"]), library)).toBeGreaterThan(
    0.95,
  );
});

test("a faulty chip gives the values that it gives in Icarus", (context) => {
  needs(context, "iverilog");
  const benches = randomBenches(120, 5000).map(({ random, chip, program }) => {
    const flat = chip.flatten();
    return { chip, flat, program: program.slice(0, 4), ...randomFault(random, chip, flat) };
  });
  const theirs = icarusStrobes(benches, MODELS, ["POWER_UP=1'bx"]);

  let shown = 0;
  benches.forEach(({ flat, program, pinFault: fault }, index) => {
    const good = strobesOf(flat, program);
    const faulty = theirs[index];
    const differences = [...good.keys()].filter((at) => good[at] + faulty[at] === Level.Low + Level.High);
    const only = (at: number) => expecting(program, { length: 0, [at]: good[at] });
    const programs = [expecting(program, faulty), ...differences.slice(0, 20).map(only)];

    const [isContradicted, ...detected] = new ChipSimulator(flat).detect(
      programs.map((program) => ({ fault, program })),
    );
    expect(isContradicted, `bench ${index}`).toBe(false);
    expect(detected, `bench ${index}`).not.toContain(false);
    if (differences.length > 0) shown++;
  });
  expect(shown).toBeGreaterThan(30);
});
