// Stuck-at faults that the chain and reset tests leave: on scan enables, and in the logic that held ports shut off.
// The circuit in which those ports are inputs says which pattern should show such a fault, or makes one.
// That circuit knows nothing of what the fault does to shifting, so only the cycle simulator gives the credit.
import { generateLineTests } from "@atspeed/atpg-tdf";
import { type Circuit, type Pair, X } from "@atspeed/circuit";
import { gradeLineFaults, type LineGrade } from "@atspeed/fault-sim";
import type { TestSet as AppliedTests, TestGroup } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { controlCapturesOf, groupOf, setsControls } from "../tests/captures.js";
import { controlConstraints } from "./constraints.js";
import type { PinFaultId } from "./pin-faults.js";
import type { Attempt, Trials } from "./trials.js";

/** Credits what the tests show. With `extend`, adds tests for what they do not, and returns the longer set. */
export async function settleStuckControls(
  trials: Trials,
  given: AppliedTests,
  extend: boolean,
): Promise<AppliedTests> {
  const { request, faults } = trials;
  const { chip, job, engine, mode } = request;
  const controls = faults.open().length > 0 && !trials.isStopped ? controlCapturesOf(chip) : undefined;
  if (!controls) return given;
  const { protocol } = controls;

  let first = 0;
  for (const group of given.groups) {
    const open = faults.openIn(protocol);
    const [circuit, pairs] = setsControls(group)
      ? [group.capture.circuit, group.pairs]
      : [protocol.circuit, lifted(chip, protocol.circuit, group)];
    const grade = await gradeLineFaults(circuit, pairs, {
      ...job.run,
      model: "stuck-at",
      maskOutputs: group.maskOutputs,
      unobserved: setsControls(group) ? group.unobserved : undefined,
      faults: open.lines,
    });
    await trials.byPatterns(given, picksOf(open.faults, grade, first));
    first += group.pairs.length;
  }
  if (!extend) return given;

  const groups = [...given.groups];
  for (const capture of controls.captures) {
    const open = faults.openIn(protocol);
    if (open.lines.length === 0 || trials.isStopped) break;

    const constraints = controlConstraints(request, capture.circuit);
    const { patterns: pairs, grade } = await generateLineTests(capture.circuit, {
      ...engine,
      constraints,
      required: protocol.required,
      model: "stuck-at",
      faults: open.lines,
    });
    const group = groupOf(capture, { pairs, mode, isStatic: true });
    await trials.byPatterns({ groups: [{ ...groups[0], pairs: [] }, group] }, picksOf(open.faults, grade, 0));

    // A test that shows nothing on the chip is not worth its time on the tester.
    const useful = new Set(
      open.faults.flatMap((fault, at) =>
        faults.statusOf(fault) === "detected" ? [grade.firstPair[at]] : [],
      ),
    );
    if (useful.size > 0) groups.push({ ...group, pairs: pairs.filter((_, at) => useful.has(at)) });
  }
  return { ...given, groups };
}

function picksOf(faults: readonly PinFaultId[], { firstPair }: LineGrade, first: number): Attempt[] {
  return faults.flatMap((fault, at): Attempt[] =>
    firstPair[at] < 0 ? [] : [[fault, first + firstPair[at]]],
  );
}

/** The second vectors of ordinary tests over the sources of the wider circuit, with the ports at their usual levels. */
function lifted({ scan }: Chip, wider: Circuit, { capture: { circuit }, pairs }: TestGroup): Pair[] {
  const inputs = new Map(circuit.netNames.slice(0, circuit.inputCount).map((name, net) => [name, net]));
  const levels = new Map(scan?.ports.map(({ name, value = 0 }) => [name, value]));
  const names = wider.netNames.slice(0, wider.inputCount);

  return pairs.map(({ v2 }) => {
    const vector = new Uint8Array(wider.sourceCount);
    names.forEach((name, net) => (vector[net] = v2[inputs.get(name) ?? -1] ?? levels.get(name) ?? X));
    vector.set(v2.subarray(circuit.inputCount), wider.inputCount);
    return { v1: vector, v2: vector };
  });
}
