import { expect, test } from "vitest";
import { CHIPS } from "./support/chips.js";
import { randomChip } from "./support/random-chip.js";
import { disagreements } from "./support/replay.js";
import { chainsOf, controlsOf, protocolOf, violationsOf } from "./support/sketch.js";

test("each structure has the chains, held ports and violations that structures.txt lists", async () => {
  const entries = Object.entries(CHIPS).map(([name, [sketch, options]]) => {
    const chip = protocolOf(sketch, options);
    const lines = [
      chainsOf(chip).join(" | ") || chip.protocol.scan.status,
      controlsOf(chip),
      violationsOf(chip).join(", "),
    ];
    return [name, ...lines.filter(Boolean)].join("\n  ");
  });
  await expect(`${entries.join("\n")}\n`).toMatchFileSnapshot("structures.txt");
});

test.each(Object.keys(CHIPS))("%s: a simulation of the cells shows what the captures predict", (name) => {
  expect(disagreements(protocolOf(...CHIPS[name]))).toEqual([]);
});

test("so it does on random chips", () => {
  // The listed seeds have gates of both kinds, or an unknown at an enable, in ways that few chips have.
  const seeds = [188, 234, 543, 587, 1626, 2066, 2484, ...Array(150).keys()];
  const chips = seeds.map((seed) => protocolOf(randomChip(seed)));
  expect(chips.filter(({ protocol }) => protocol.scan.status === "chains").length).toBeGreaterThan(140);
  chips.forEach((chip, at) => expect(disagreements(chip), randomChip(seeds[at])).toEqual([]));
});
