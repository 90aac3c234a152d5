// Each kind of test as values on pins.
import { InputError, type Pair, X } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { withResponses } from "../check/settle.js";
import { launchesFromInputs } from "../check/test-mode.js";
import type { Layout } from "./layout.js";
import type { Pins } from "./pins.js";
import type { Procedure } from "./procedures.js";
import type { ResetTest, TestGroup } from "./test-set.js";
import type { Chain } from "./wiring.js";

/** A load, the cycles that follow it, and the unload. Values are `Level`s. */
export interface AppliedTest {
  /** `pattern 7`, or `chain test`. */
  readonly label: string;
  /** Per chain, one value per shift. */
  readonly load: readonly Uint8Array[];
  /** Absent in the chain test. */
  readonly capture?: {
    readonly procedure: Procedure;
    /** The two vectors that its steps choose from, per input pin. */
    readonly inputs: readonly [Uint8Array, Uint8Array];
    /** Per output pin. */
    readonly outputs: Uint8Array;
  };
  /** Per chain, one value per shift. */
  readonly unload: readonly Uint8Array[];
}

export type UnlabelledTest = Omit<AppliedTest, "label">;

const CHAIN_PATTERN = [0, 0, 1, 1];

/** A chain that is shorter than 0011 is loaded several times, so that all of it passes through every cell. */
export function chainTest(chains: readonly Chain[], shifts: number): AppliedTest[] {
  if (chains.length === 0) return [];
  const shortest = chains.reduce((least, { cells }) => Math.min(least, cells.length), shifts);

  return Array.from({ length: Math.ceil(CHAIN_PATTERN.length / shortest) }, (_, turn) => {
    const load = chains.map(() => new Uint8Array(shifts));
    const unload = chains.map(() => new Uint8Array(shifts).fill(X));

    chains.forEach(({ cells: { length }, inversionIn, inversionOut }, chain) => {
      for (let at = 0; at < length; at++) {
        const value = CHAIN_PATTERN[(turn * length + at) % CHAIN_PATTERN.length];
        load[chain][shifts - length + at] = value;
        unload[chain][at] = value ^ inversionIn[0] ^ inversionOut[0];
      }
    });
    return { label: "chain test", load, unload };
  });
}

/** `clocked` is the group's usual procedure, and `unclocked` is for its pairs that need no launch clock. */
export function* groupTests(
  { launch, inputLaunch, maskOutputs, unobserved, maskOf }: TestGroup,
  pairs: readonly Pair[],
  layout: Layout,
  { clocked, unclocked }: Record<"clocked" | "unclocked", Procedure>,
): Generator<UnlabelledTest, void> {
  const { circuit } = layout;
  const isStatic = launch === "static";

  for (const [pair, settled] of withResponses(circuit, pairs, ({ v2 }) => v2)) {
    const response = unobserved ? settled.map((value, at) => (unobserved[at] ? X : value)) : settled;
    for (const endpoint of maskOf?.(pair) ?? []) response[endpoint] = X;
    const { v2 } = pair;
    const v1 = isStatic ? v2 : pair.v1;
    const isClocked = isStatic || !launchesFromInputs(circuit, pair, { inputLaunch });
    const shiftsToLaunch = launch === "shift" && isClocked;
    const procedure = isClocked ? clocked : unclocked;

    const first = layout.inputs(v1);
    const second = isStatic ? first : layout.inputs(v2);
    if (shiftsToLaunch) layout.keepShifting(first, v2);
    if (procedure.triggers) layout.trigger(first, second, procedure.triggers);
    const outputs = layout.outputs(v2, response, maskOutputs || !!procedure.triggers);

    yield {
      load: layout.load(v1, { isHalf: procedure.halfShifted, next: shiftsToLaunch ? v2 : undefined }),
      capture: { procedure, inputs: [first, second], outputs },
      unload: layout.unload(response.subarray(circuit.outputCount)),
    };
  }
}

export function resetTest(
  { port, vector, expected }: ResetTest,
  pins: Pins,
  layout: Layout,
  procedure: Procedure,
): UnlabelledTest {
  const reset = pins.inputs.findIndex((pin) => pins.channels[pin].name === port);
  if (reset < 0) throw new InputError(`there is no input ${quote(port)} to reset with`, "Name a reset port");

  // The reset may turn the driver of a two-way pin on, so the tester leaves those pins alone.
  const untouched = vector.slice();
  for (const { enable } of layout.wiring.channels) if (enable !== undefined) untouched[enable] = 1;
  const released = layout.inputs(untouched);
  released[reset] = pins.shifting[reset];
  const asserted = released.slice();
  asserted[reset] ^= 1;

  return {
    load: layout.load(vector),
    capture: {
      procedure,
      inputs: [released, asserted],
      outputs: new Uint8Array(pins.outputs.length).fill(X),
    },
    unload: layout.unload(expected),
  };
}
