import type { Circuit } from "@atspeed/circuit";
import { generateLineTests, type LineTestOptions } from "./generate.js";
import { type LineTests, outcomeOf, type Undetected } from "./outcome.js";

/**
 * As `generateLineTests`, then adds tests that launch from the inputs alone, with no launch clock. They reach faults
 * that need a state which no clock pulse leads to. A fault is untestable only if it is so both ways.
 */
export async function generateWithInputLaunch(
  circuit: Circuit,
  options: Omit<LineTestOptions, "existing"> = {},
): Promise<LineTests> {
  const clocked = await generateLineTests(circuit, options);
  const { list } = clocked.grade;
  const left = [...list.keys()].filter((at) => clocked.statusOf(at) === "untestable");
  const held = await generateLineTests(circuit, {
    ...options,
    holdState: true,
    faults: Int32Array.from(left, (at) => list[at]),
  });
  const placeInHeld = new Map(left.map((at, place) => [at, place]));
  const ifUndetected = (at: number): Undetected => {
    const place = placeInHeld.get(at);
    const status = place === undefined ? clocked.statusOf(at) : held.statusOf(place);
    return status === "detected" ? "aborted" : status;
  };

  const patterns = [...clocked.patterns, ...held.patterns];
  return outcomeOf(circuit, patterns, ifUndetected, { ...options, faults: list });
}
