import { readFileSync } from "node:fs";
import { ChipSimulator } from "@atspeed/chip-sim";
import { seededRandom } from "@atspeed/circuit";
import { dataPath, needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { generateTests, loadChip } from "../src/index.js";
import { escapes, faultsCalled, programOf } from "./support/injection.js";

const SAMPLE = 200;

test.for(["stuck-at", "transition"] as const)(
  "b15 fails its %s tests with each of 200 detected faults",
  async (model, context) => {
    needs(context, "data");
    const read = (file: string) => readFileSync(dataPath("flows", "kyupy", file));
    const chip = await loadChip({
      netlist: read("b15_2ig.v.gz"),
      libraries: [read("b15_cell_functions.lib")],
    });
    const tests = await generateTests(chip, { model });
    const program = programOf(tests);
    expect(new ChipSimulator(chip.flat!).replay(program)).toMatchObject({ mismatches: 0, unconfirmed: 0 });

    const random = seededRandom(1);
    const detected = faultsCalled("detected", tests);
    const sample = Array.from({ length: SAMPLE }, () => detected.splice(random.below(detected.length), 1)[0]);
    expect(escapes(chip.flat!, program, sample)).toEqual([]);
  },
);
