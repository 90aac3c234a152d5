// What STIL and the testbench share: the timing of a test, and its values by channel and by shift.
import { type Circuit, InputError, type Pair, X } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import { launchesFromInputs, type TesterMode } from "../check/test-mode.js";
import { type Chain, type Channel, invert, type TestedDesign, type Wiring } from "./wiring.js";

export interface TesterOptions extends TesterMode {
  /** From the launch edge to the capture edge, in nanoseconds. Default 10. */
  readonly period?: number;
  /** How long after the launch edge the inputs change, in nanoseconds. Default: a hundredth of the period. */
  readonly inputDelay?: number;
  /** The tests are single vectors, so nothing is launched. */
  readonly static?: boolean;
}

/** In nanoseconds. */
export interface Timing {
  readonly period: number;
  readonly inputDelay: number;
  /** Of shift cycles, and of the cycle in which v1 settles. */
  readonly slowPeriod: number;
}

/** Outputs are read this far into the at-speed period, just before the capture edge. */
export const STROBE_AT = 0.99;

export function timingOf({ period = 10, inputDelay = period / 100 }: TesterOptions): Timing {
  if (!(inputDelay > 0 && inputDelay < STROBE_AT * period)) {
    throw new InputError(
      `an input delay of ${inputDelay} ns does not fit a period of ${period} ns`,
      "Make it shorter",
    );
  }
  return { period, inputDelay, slowPeriod: Math.max(100, 10 * period) };
}

/** A time without the noise of binary fractions. */
export function formatTime(nanoseconds: number): string {
  return nanoseconds.toFixed(6).replace(/\.?0+$/, "");
}

/** Throws an `InputError` if tests of this kind cannot be applied through the chains. */
export function checkSerialAccess(
  { circuit, scan }: TestedDesign,
  { channels, chains }: Wiring,
  options: TesterOptions,
): void {
  if (chains.length === 0) return;
  const { launch = "enhanced" } = options;
  if (launch === "enhanced" && !options.static) {
    throw new InputError(
      "a scan chain cannot launch an arbitrary second vector",
      "Use --launch capture or --launch shift",
    );
  }
  const chained = new Set(chains.flatMap(({ cells }) => cells.map(({ flipFlop }) => flipFlop)));
  const rests = new Map(channels.map(({ name, value }) => [name, value]));
  for (let net = circuit.inputCount; net < circuit.sourceCount; net++) {
    const name = quote(circuit.netNames[net]);
    if (!chained.has(net))
      throw new InputError(`flip-flop ${name} is on no scan chain`, "Check the scan ports");
    const clock = scan?.flipFlops[net - circuit.inputCount].clock;
    if (clock && rests.get(clock.port) === (clock.edge === "rise" ? 1 : 0)) {
      const problem = `flip-flop ${name} captures on the second edge of ${quote(clock.port)}, after others have changed`;
      throw new InputError(problem, "Test one edge at a time, with --domain");
    }
  }
  const shared = chains.find(({ scanIn }) => scanIn.source !== undefined);
  if (shared && launch === "shift" && !options.static) {
    const problem = `the scan input ${quote(shared.scanIn.name)} also feeds logic, so a shift cannot launch freely`;
    throw new InputError(problem, "Use --launch capture");
  }
}

/** The values of one test; `X` is "either" for an input and "not compared" for an output. */
export interface TestValues {
  /** Whether a clock pulse launches it. */
  readonly clocked: boolean;
  /** Per chain, in the order of shifting. */
  readonly load: readonly Uint8Array[];
  /** Per driven channel, until the launch edge and after it. Clocks are at rest. */
  readonly first: Uint8Array;
  readonly second: Uint8Array;
  /** Per channel that is not driven. */
  readonly outputs: Uint8Array;
  /** Per chain, in the order of shifting. */
  readonly unload: readonly Uint8Array[];
}

/** Returns the function that lays a test out for this wiring. */
export function testLayout(
  circuit: Circuit,
  { channels, chains }: Wiring,
  options: TesterOptions,
): (pair: Pair, response: Uint8Array) => TestValues {
  const inputs = channels.filter(({ driven }) => driven);
  const outputs = channels.filter(({ driven }) => !driven);
  const shifts = options.launch === "shift" && !options.static;
  const chainFrom = new Map(chains.map((chain) => [chain.scanIn, chain]));
  const firstDataPin = circuit.outputCount - circuit.inputCount;
  const level = ({ source, value }: Channel, vector: Uint8Array): number =>
    source === undefined ? (value ?? 0) : vector[source];
  /** What must stand before a cell for a shift to give it its value under v2. */
  const feeding = ({ cells }: Chain, at: number, v2: Uint8Array): number => {
    const { flipFlop, inverted } = cells[at] ?? {};
    return shifts && flipFlop !== undefined ? invert(v2[flipFlop], Number(inverted)) : 0;
  };

  return ({ v1: initial, v2 }, response) => {
    const v1 = options.static ? v2 : initial;
    const clocked = !launchesFromInputs(circuit, { v1, v2 }, options);
    const beforeLaunch = (channel: Channel): number => {
      const chain = shifts && chainFrom.get(channel);
      if (chain) return feeding(chain, 0, v2);
      return invert(level(channel, v1), Number(shifts && clocked && channel.role === "scan-enable"));
    };
    const load = (chain: Chain): Uint8Array =>
      chain.inversionIn.map((inversion, at) => {
        const { flipFlop } = chain.cells[at];
        return invert(flipFlop === undefined ? feeding(chain, at + 1, v2) : v1[flipFlop], inversion);
      });
    const unload = ({ cells, inversionOut }: Chain): Uint8Array =>
      inversionOut.map((inversion, at) => {
        const { flipFlop } = cells[at];
        return flipFlop === undefined ? X : invert(response[firstDataPin + flipFlop], inversion);
      });
    return {
      clocked,
      load: chains.map((chain) => load(chain).reverse()),
      first: Uint8Array.from(inputs, beforeLaunch),
      second: Uint8Array.from(inputs, (channel) => level(channel, v2)),
      outputs: Uint8Array.from(outputs, ({ endpoint }) =>
        endpoint === undefined || options.maskOutputs ? X : response[endpoint],
      ),
      unload: chains.map((chain) => unload(chain).reverse()),
    };
  };
}

/** Values as text, by an alphabet for 0, 1 and `X`. */
export function spell(values: Uint8Array, alphabet: string): string {
  return new TextDecoder().decode(values.map((value) => alphabet.charCodeAt(value)));
}
