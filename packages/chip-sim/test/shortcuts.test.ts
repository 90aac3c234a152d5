// Lanes and the symbolic cycle must give exactly what one cycle after another gives.
import { seededRandom } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import { expect, test } from "vitest";
import { ChipSimulator, type PinFault } from "../src/index.js";
import { Chip, spell } from "./support/chip.js";
import { cycleByCycle, expecting, pick, randomChip, randomProgram } from "./support/random.js";
import { strobesOf } from "./support/strobes.js";

const SEEDS = Number(process.env.ATSPEED_FUZZ ?? 80);

test("blocks in lanes give the strobes and the contention of a serial run", () => {
  let contentions = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seededRandom(seed);
    const chip = randomChip(random, { loops: seed % 3 === 0 });
    const program = randomProgram(random, chip, seed % 20 === 0 ? 270 : 1 + random.below(12));
    const options = { powerUp: pick(random, ["x", 0, 1] as const) };
    const flat = chip.flatten();

    const serial = strobesOf(flat, cycleByCycle(program), options);
    expect(spell(strobesOf(flat, program, options)), `seed ${seed}`).toBe(spell(serial));

    // Without `onRun`, pins on which nothing is expected are left out.
    const checked = expecting(program, serial);
    const [fast, slow] = [checked, cycleByCycle(checked)].map((each) =>
      new ChipSimulator(flat).replay(each, options),
    );
    expect(fast).toMatchObject({
      mismatches: 0,
      unconfirmed: 0,
      compared: slow.compared,
      contentions: slow.contentions,
    });
    const places = ({ firstContentions }) => firstContentions.map(({ cycle, net }) => [cycle, net]);
    expect(places(fast)).toEqual(places(slow));
    contentions += fast.contentions;
  }
  expect(contentions).toBeGreaterThan(100);
});

test("faults in lanes are detected at the strobes at which they are one by one", () => {
  let detections = 0;
  for (let seed = 0; seed < SEEDS / 3; seed++) {
    const random = seededRandom(seed, 1);
    const chip = randomChip(random, { loops: seed % 4 === 0 });
    const flat = chip.flatten();
    const simulator = new ChipSimulator(flat);
    const options = { powerUp: pick(random, ["x", 0, 1] as const) };
    const program = randomProgram(random, chip, 3);
    const good = strobesOf(flat, program, options);
    const delay = pick(random, [2, 5, 7, 8.5, 20, 33]);

    const faults = Array.from({ length: pick(random, [2, 10, 140]) }, (): PinFault => {
      const place = random.below(8)
        ? { slot: random.below(flat.slotNet.length) }
        : { port: random.below(flat.ports.length) };
      return {
        ...place,
        kind: pick(random, ["stuck-at-0", "stuck-at-1", "slow-to-rise", "slow-to-fall"]),
        delay,
      };
    });
    // Each trial looks at a few strobes only, so that a wrong value is not hidden by a right detection.
    const trials = Array.from({ length: 140 }, (_, index) => {
      const levels = good.map((level) => (random.below(good.length) < 12 ? level : Level.Unknown));
      return { fault: faults[index % faults.length], program: expecting(program, levels) };
    });

    const serial = simulator.detect(
      trials.map(({ fault, program }) => ({ fault, program: cycleByCycle(program) })),
      options,
    );
    expect(simulator.detect(trials, options), `seed ${seed}`).toEqual(serial);
    for (const index of [0, 139]) expect(simulator.detect([trials[index]], options)).toEqual([serial[index]]);
    detections += serial.filter(Boolean).length;
  }
  expect(detections).toBeGreaterThan(400);
});

test("a state that lasts through all blocks is carried through them", () => {
  const chip = new Chip("c d", "q").add("xor2", "d q n").add("dfxtp", "c n q");
  const random = seededRandom(1);
  const bits = Array.from({ length: 300 }, () => random.below(2));
  const program = bits.map((bit) => ({ label: "", runs: [chip.run("c d", `0${bit} 1${bit}`, "q")] }));

  let parity = 0;
  const expected = bits.flatMap((bit) => [parity, (parity ^= bit)]);
  expect(strobesOf(chip.flatten(), program, { powerUp: 0 })).toEqual(expected);
});

test("a run that is played in several pieces goes through a long chain", () => {
  const [length, cycles] = [5000, 200_000];
  const chip = new Chip("c q0", `q${length}`);
  for (let cell = 0; cell < length; cell++)
    chip.add("inv", `q${cell} n${cell}`).add("dfxtp", `c n${cell} q${cell + 1}`);

  const random = seededRandom(2);
  const values = new Uint8Array(cycles).map(() => random.below(3));
  const expected = values.map((_, cycle) => values[cycle - length] ?? Level.Unknown);
  const events = [
    chip.event("drive", 0, "c", "0"),
    { ...chip.event("drive", 0, "q0", ""), values },
    { ...chip.event("strobe", 4, `q${length}`, ""), values: expected },
    chip.event("drive", 5, "c", "1"),
  ];
  expect(
    new ChipSimulator(chip.flatten()).replay([{ label: "", runs: [{ cycles, period: 10, events }] }]),
  ).toMatchObject({
    compared: expected.filter((level) => level !== Level.Unknown).length,
    mismatches: 0,
    unconfirmed: 0,
  });
});

test("faults that show late in a long program are detected as well as those that show early", () => {
  const chip = new Chip("a", "y").add("inv", "a y");
  const length = 600;
  const [quiet, showing] = ["x", "1"].map((expected) => chip.run("a", "0", "y", expected));
  // The last programs expect nothing at all.
  const trials = Array.from({ length: length + 50 }, (_, at) => ({
    fault: { port: 1, kind: "stuck-at-0" } as const,
    program: [{ label: "", runs: Array.from({ length }, (_, run) => (run === at ? showing : quiet)) }],
  }));
  expect(new ChipSimulator(chip.flatten()).detect(trials)).toEqual(trials.map((_, at) => at < length));
});
