import { oneOf } from "./checks.js";
import { type Circuit, nextStateNet, type ScanChain } from "./circuit.js";
import { InputError } from "./errors.js";

/** How v2's state arises: freely, as the response to v1, or by one shift of the scan chains. */
export type Launch = "enhanced" | "capture" | "shift";

/** What the tester can apply and observe. */
export interface TestMode {
  /** Default `enhanced`. */
  readonly launch?: Launch;
  /** Inputs keep their v1 value under v2. */
  readonly holdInputs?: boolean;
  /** No launch clock: flip-flops keep their v1 value under v2, whatever `launch` says. */
  readonly holdState?: boolean;
  /** Only flip-flops observe. */
  readonly maskOutputs?: boolean;
  /** Per endpoint, 1 if the tester does not compare it. */
  readonly unobserved?: Uint8Array;
  /** Inputs, by name, that have one value under both vectors. */
  readonly constraints?: ReadonlyMap<string, 0 | 1>;
  /**
   * Nets that must have these known values under both vectors of every test, such as one that says that no two
   * drivers of a bus fight. Only the generator of transition and stuck-at tests heeds them.
   */
  readonly required?: readonly { readonly net: number; readonly value: 0 | 1 }[];
}

/** In `TestRules.origin` and `TestRules.fixed`: the test generator chooses. */
export const FREE = -1;

/** A test mode in terms of net ids, so that no engine needs to know the modes by name. */
export interface TestRules {
  /** Per source, where its v2 value comes from: `2 * net` is that net under v1, `2 * net + 1` its complement. */
  readonly origin: Int32Array;
  /** Per source, its value under both vectors, or `FREE`. */
  readonly fixed: Int8Array;
  /** Per endpoint, 1 if the tester observes it. */
  readonly observed: Uint8Array;
  /** `2 * net + value` for each net that must have that value under both vectors. Absent if there is none. */
  readonly required?: Int32Array;
}

export function testRules(circuit: Circuit, mode: TestMode = {}): TestRules {
  const { inputCount, sourceCount } = circuit;
  const { launch = "enhanced" } = mode;
  const origin = new Int32Array(sourceCount).fill(FREE);
  if (mode.holdInputs) for (let input = 0; input < inputCount; input++) origin[input] = 2 * input;
  if (launch === "capture") {
    for (let net = inputCount; net < sourceCount; net++) origin[net] = 2 * nextStateNet(circuit, net);
  } else if (launch === "shift") {
    // A chain's first cell takes the scan input, which is free.
    for (const { cells } of chainsOf(circuit)) {
      for (let at = 1; at < cells.length; at++) {
        origin[cells[at].flipFlop] = 2 * cells[at - 1].flipFlop + (cells[at].inverted ? 1 : 0);
      }
    }
  } else if (launch !== "enhanced") {
    throw new InputError(`"${String(launch)}" is not a launch mode`, "Use enhanced, capture or shift");
  }

  if (mode.holdState) for (let net = inputCount; net < sourceCount; net++) origin[net] = 2 * net;

  const fixed = new Int8Array(sourceCount).fill(FREE);
  for (const [name, value] of mode.constraints ?? []) {
    const input = circuit.netNames.indexOf(name);
    if (input < 0 || input >= inputCount) {
      throw new InputError(`cannot constrain "${name}": it is not an input`, "Name a primary input");
    }
    fixed[input] = oneOf(`the constraint on "${name}"`, value, [0, 1]);
    origin[input] = 2 * input;
  }

  const observed = new Uint8Array(circuit.endpoints.length).fill(1);
  if (mode.maskOutputs) observed.fill(0, 0, circuit.outputCount);
  mode.unobserved?.forEach((isUnobserved, endpoint) => (observed[endpoint] &= Number(!isUnobserved)));
  if (!mode.required?.length) return { origin, fixed, observed };

  const required = Int32Array.from(mode.required, ({ net, value }) => {
    if (!Number.isInteger(net) || net < 0 || net >= circuit.netCount)
      throw new RangeError(`the required net ${net} is not of this circuit`);
    return 2 * net + oneOf(`the value required of "${circuit.netNames[net]}"`, value, [0, 1]);
  });
  return { origin, fixed, observed, required };
}

function chainsOf(circuit: Circuit): readonly ScanChain[] {
  if (circuit.scanChains.length > 0) return circuit.scanChains;
  const cells = Array.from({ length: circuit.flipFlopCount }, (_, index) => ({
    flipFlop: circuit.inputCount + index,
    inverted: false,
  }));
  return [{ cells }];
}
