import { generateLineTests, type LineTestOptions, testedLengths } from "@atspeed/atpg-tdf";
import type { TestGroup } from "@atspeed/pattern-io";
import type { Section } from "@atspeed/report";
import type { Request } from "../faults/model.js";
import { capturesOf, groupOf, setsControls } from "../tests/captures.js";
import { caughtDelays } from "./caught-delays.js";
import { maskedGroup } from "./masks.js";

/** For transition tests. With `besidePlain`, ordinary tests are made too, to show what the given ones gain. */
export async function caughtDelaySections(
  { chip, mode }: Request,
  groups: readonly TestGroup[],
  search: LineTestOptions & { readonly faults: Int32Array },
  besidePlain: boolean,
): Promise<Section[]> {
  const { faults } = search;
  const lengthsOf = (some: readonly TestGroup[]): Float64Array => {
    let longest = new Float64Array(faults.length).fill(-Infinity);
    for (const group of some.filter((each) => each.launch !== "static" && !setsControls(each))) {
      const own = testedLengths(group.capture.circuit, group.pairs, {
        ...maskedGroup(chip, group),
        faults,
        delays: chip.delays,
      });
      longest = longest.map((length, at) => Math.max(length, own[at]));
    }
    return longest;
  };

  const own = caughtDelays(
    chip,
    lengthsOf(groups),
    besidePlain ? "timing-aware tests" : "these tests",
    "faults",
  );
  if (!besidePlain) return [own];

  const { patterns: pairs } = await generateLineTests(chip.circuit, search);
  const plain = groupOf(capturesOf(chip).main, { pairs, mode, isStatic: false });
  return search.signal?.aborted
    ? [own]
    : [own, caughtDelays(chip, lengthsOf([plain]), "plain tests", "faults")];
}
