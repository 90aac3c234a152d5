import type { Launch, MaskOf, Pair } from "@atspeed/circuit";
import type { TestedDesign } from "./wiring.js";

/** Tests that are applied in one way. */
export interface TestGroup {
  readonly capture: TestedDesign;
  /** Under `static`, a test is its `v2` alone, and is captured slowly. */
  readonly launch: Launch | "static";
  /** A pair whose two vectors have the same state is applied with no launch clock, whatever `launch` says. */
  readonly inputLaunch?: boolean;
  /** The outputs are not compared. */
  readonly maskOutputs?: boolean;
  /** Per endpoint, 1 if it is not compared. */
  readonly unobserved?: Uint8Array;
  /** Further endpoints that are not compared, pair by pair. */
  readonly maskOf?: MaskOf;
  /** Over the sources of the capture's circuit. They must obey the launch mode. */
  readonly pairs: readonly Pair[];
}

/** Loads a state, holds one reset active for one period with no clock, and unloads. */
export interface ResetTest {
  readonly capture: TestedDesign;
  /** It is active at the complement of its level while the chains shift. */
  readonly port: string;
  /** Per source of the capture's circuit: the inputs, and the state that is loaded. */
  readonly vector: Uint8Array;
  /** Per flip-flop of that circuit, what it holds afterwards. `X` is not compared. */
  readonly expected: Uint8Array;
}

/** All the tests of one chip. Patterns are numbered from 0, through the groups and then the reset tests. */
export interface TestSet {
  /** At least one, which may be empty. */
  readonly groups: readonly TestGroup[];
  readonly resetTests?: readonly ResetTest[];
  /** Before the patterns, 0011… is shifted through every chain. */
  readonly chainTest?: boolean;
}
