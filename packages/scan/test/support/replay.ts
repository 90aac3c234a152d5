// The judge of a protocol: what its circuits predict, a simulation of all the cells must show at the pins.
import { ChipSimulator } from "@atspeed/chip-sim";
import { evaluate, type Pair, type Random, seededRandom } from "@atspeed/circuit";
import { cyclesOf, scanProgram, type TestGroup } from "../../../pattern-io/src/index.js";
import type { Capture, Protocol } from "../../src/index.js";
import type { Sketched } from "./sketch.js";

const TESTS_PER_CAPTURE = 24;

function randomTests({ circuit }: Capture, { required }: Protocol, atSpeed: boolean, random: Random): Pair[] {
  const { sourceCount, inputCount, outputCount, endpoints } = circuit;
  const draw = () => new Uint8Array(sourceCount).map(() => random.below(2));
  const isAllowed = (vector: Uint8Array) => {
    const values = evaluate(circuit, vector);
    return required.every(({ net, value }) => values[net] === value);
  };

  const pairs = Array.from({ length: TESTS_PER_CAPTURE }, () => {
    const v1 = draw();
    if (!atSpeed) return { v1, v2: v1 };
    const values = evaluate(circuit, v1);
    const v2 = draw().map((value, at) =>
      at < inputCount ? value : values[endpoints[outputCount + at - inputCount]],
    );
    return { v1, v2 };
  });
  return pairs.filter(({ v1, v2 }) => isAllowed(v1) && isAllowed(v2));
}

/** Applies the chain test and random tests in every capture. Gives what went wrong, in words. */
export function disagreements({ protocol, flat }: Sketched, seed = 1): string[] {
  if (protocol.scan.status !== "chains") return [];
  const random = seededRandom(seed);
  const simulator = new ChipSimulator(flat);
  const freed = protocol.withControlsFreed();

  const groupsOf = (from: Protocol, kind: "static" | "at-speed"): TestGroup[] =>
    from.captures(kind).map((capture) => ({
      capture: { ...capture, name: `${from === freed ? "freed " : ""}${kind} ${capture.name}` },
      launch: kind === "static" ? "static" : "capture",
      pairs: randomTests(capture, from, kind === "at-speed", random),
    }));
  const groups = [
    ...groupsOf(protocol, "static"),
    ...groupsOf(protocol, "at-speed"),
    ...(freed ? groupsOf(freed, "static") : []),
  ];

  return groups.flatMap((group) => {
    const program = scanProgram({ groups: [{ ...groups[0], pairs: [] }, group], chainTest: true });
    const { compared, firstMismatches, firstUnconfirmed } = simulator.replay(cyclesOf(program));
    const [first] = [...firstMismatches, ...firstUnconfirmed];
    if (compared === 0) return ["nothing is compared"];
    if (!first) return [];
    return [
      `${group.capture.name}: ${flat.ports[first.pin].name} is ${"01xz"[first.actual]} in ${first.label}`,
    ];
  });
}
