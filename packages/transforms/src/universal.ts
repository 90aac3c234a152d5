// The universal delay test set of Sparmann and others, which Yi and Lee give as the example of their
// Corollary 1. It follows from a function alone, and tests every BIP network that has this function.
//
// Order the vectors by the unate inputs, each in the direction that raises the output, and let those that differ in a
// binate input be incomparable. A least true vector then has no input to spare: the output is 1 only through paths
// whose side inputs all let a change through. The same holds for a greatest false vector. The tests lead to each of
// these from every neighbour that gives the other output.
import { type Circuit, controllingValue, InputError, inversion, NetKind, type Pair } from "@atspeed/circuit";
import { type BudgetOptions, budgetsOf } from "./budgets.js";
import type { SolverOptions } from "./classify.js";
import { Cones, inputsOf } from "./gates.js";
import { pacer } from "./pacer.js";

/** Words in which bit `row` is bit `input` of `row`. */
const LOW_INPUTS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** A truth table: the output for a row, whose bit i is the value of input i. */
type Table = (row: number) => number;

/** Pairs for enhanced scan that differ in one source. After an abort, those for the first endpoints. */
export async function universalDelayTests(
  circuit: Circuit,
  options: BudgetOptions & Pick<SolverOptions, "signal"> = {},
): Promise<Pair[]> {
  const { universalInputs, universalValues } = budgetsOf(options);
  const [cones, mayGoOn] = [new Cones(circuit), pacer(options.signal)];
  const tests = new Map<string, Pair>();

  for (const net of new Set(circuit.endpoints)) {
    if (!(await mayGoOn())) break;
    const cone = cones.of([net]);
    const sources = [...cone.filter((each) => each < circuit.sourceCount)];
    const name = circuit.netNames[net];
    if (cone.some((each) => circuit.kind[each] === NetKind.Unknown))
      throw new InputError(`"${name}" depends on an unknown value, and has no function to test`, "Take a block without one");
    if (sources.length > universalInputs) {
      const problem = `"${name}" depends on ${sources.length} sources, and a universal test set can have ${universalInputs}`;
      throw new InputError(problem, "Take a smaller block, or generate tests for this netlist");
    }

    for (const [row, changed] of criticalChanges(tableOf(circuit, cone, sources), sources.length)) {
      const ones = sources.filter((_, input) => (row >> input) & 1);
      const v2 = new Uint8Array(circuit.sourceCount);
      for (const source of ones) v2[source] = 1;
      tests.set(`${ones.join()} ${sources[changed]}`, { v1: v2.with(sources[changed], 1 - v2[sources[changed]]), v2 });
      if (tests.size * circuit.sourceCount > universalValues)
        throw new InputError(`the universal test set has over ${tests.size - 1} pairs`, "Take a smaller block");
    }
  }
  return [...tests.values()];
}

/** Each least true and greatest false row, with each input whose change would change the output. */
function* criticalChanges(valueAt: Table, inputCount: number): Generator<[row: number, input: number], void> {
  const inputs = Array.from({ length: inputCount }, (_, input) => input);
  const raising = inputs.map((input) => raisingValue(valueAt, inputCount, input));
  const matters = (row: number, input: number): boolean => valueAt(row) !== valueAt(row ^ (1 << input));

  for (let row = 0; row < 2 ** inputCount; row++) {
    // A unate input that is on the output's side is spare if the output holds without it.
    const isSpare = (input: number): boolean =>
      raising[input] !== undefined && Number(((row >> input) & 1) === raising[input]) === valueAt(row) && !matters(row, input);
    if (inputs.some(isSpare)) continue;
    for (const input of inputs) if (matters(row, input)) yield [row, input];
  }
}

/** The value of a unate input that raises the output. An input that is read but has no effect counts as binate. */
function raisingValue(valueAt: Table, inputCount: number, input: number): 0 | 1 | undefined {
  let [follows, opposes] = [false, false];
  for (let row = 0; row < 2 ** inputCount && !(follows && opposes); row++) {
    if ((row >> input) & 1) continue;
    const change = valueAt(row | (1 << input)) - valueAt(row);
    follows ||= change > 0;
    opposes ||= change < 0;
  }
  return follows === opposes ? undefined : follows ? 1 : 0;
}

/** Of the cone's last net, 32 rows at a time. */
function tableOf(circuit: Circuit, cone: Int32Array, sources: readonly number[]): Table {
  const place = new Map(Array.from(cone, (net, at) => [net, at]));
  const gates = Array.from(cone, (net) => ({
    kind: circuit.kind[net],
    inputs: Array.from(inputsOf(circuit, net), (input) => place.get(input)!),
  }));

  const words = new Int32Array(cone.length);
  const table = new Int32Array(Math.ceil(2 ** sources.length / 32)).map((_, word) => {
    gates.forEach(({ kind, inputs }, at) => {
      if (at < sources.length) words[at] = LOW_INPUTS.at(at) ?? -((word >> (at - LOW_INPUTS.length)) & 1);
      else words[at] = kind < NetKind.And ? -Number(kind === NetKind.One) : gateWord(kind, inputs, words);
    });
    return words[cone.length - 1];
  });
  return (row) => (table[row >> 5] >>> (row & 31)) & 1;
}

function gateWord(kind: number, inputs: readonly number[], words: Int32Array): number {
  const controlling = controllingValue(kind);
  let word = controlling === 0 ? -1 : 0;
  for (const input of inputs) {
    if (controlling < 0) word ^= words[input];
    else word = controlling === 0 ? word & words[input] : word | words[input];
  }
  return word ^ -inversion(kind);
}
