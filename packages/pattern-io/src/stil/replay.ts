// Simulates recorded tests, to find the pair that each applies and to check what it expects.
import { type Pair, X } from "@atspeed/circuit";
import type { Tally } from "../check/responses.js";
import { withResponses } from "../check/settle.js";
import type { TestedDesign, Wiring } from "../tester/wiring.js";
import { ChainState } from "./chain-state.js";
import type { RecordedTest } from "./recorder.js";

interface Replayed {
  /** Its last two vectors. Absent if it does not end by capturing into every flip-flop. */
  readonly pair?: Pair;
  /** The endpoints whose value under v2 is known, but not compared. */
  readonly masked: number;
}

/** Yields each vector whose response it needs, so that many tests can share one run of the simulator. */
type Replay = Generator<Uint8Array, Replayed, Uint8Array>;

const isSame = (a: Uint8Array, b: Uint8Array): boolean => a.every((value, at) => value === b[at]);

function* replay(design: TestedDesign, wiring: Wiring, test: RecordedTest, tally: Tally): Replay {
  const [{ circuit }, { chains }] = [design, wiring];
  const firstDataPin = circuit.outputCount - circuit.inputCount;
  const clocks = wiring.channels.filter(({ role }) => role === "clock");
  const state = new ChainState(design, chains, test.loaded);
  let [previous, current, response]: (Uint8Array | undefined)[] = [];
  let clocked = false;
  // The last whole capture, and the values of it that nothing has read yet.
  let last: { pair: Pair; unread: Uint8Array } | undefined;
  const readOutputs = new Set<number>();
  const compareCell = (chain: number, cell: number, expected: number, line?: number): void => {
    const { name, flipFlop } = chains[chain].cells[cell];
    tally.add(expected, state.values[chain][cell], `scan cell ${name}`, line);
    if (last && flipFlop !== undefined && expected !== X) last.unread[firstDataPin + flipFlop] = X;
  };

  for (const step of test.steps) {
    const vector = state.vector(step.inputs);
    if (!current || clocked || !isSame(vector, current)) {
      [previous, current, response] = [current, vector, undefined];
      readOutputs.clear();
    }
    for (const [channel, expected] of step.strobes) {
      const chain = chains.findIndex(({ scanOut }) => scanOut === channel);
      if (channel.endpoint !== undefined && !step.scanEnabled) {
        response ??= yield current;
        tally.add(expected, response[channel.endpoint], `output ${channel.name}`, step.line);
        readOutputs.add(channel.endpoint);
      } else if (chain >= 0 && step.scanEnabled) {
        // What a scan output shows while scan is off is not known: the chain was traced with it on.
        compareCell(
          chain,
          state.values[chain].length - 1,
          expected ^ chains[chain].inversionOut.at(-1)!,
          step.line,
        );
      }
    }
    const pulsed = clocks.filter((clock) => step.pulsed.includes(clock));
    clocked = pulsed.length > 0;
    if (clocked) last = undefined;
    if (clocked && step.scanEnabled) state.shift(step.scanInputs);
    else if (clocked || (chains.length === 0 && step === test.steps.at(-1))) {
      const captured: Uint8Array = (response ??= yield current);
      const isWhole = pulsed.length === clocks.length || chains.length === 0;
      state.capture(captured, isWhole ? "all" : pulsed);
      const unread = captured.map((value, endpoint) => (readOutputs.has(endpoint) ? X : value));
      if (isWhole) last = { pair: { v1: previous ?? current, v2: current }, unread };
    }
  }
  test.unloaded.forEach((values, chain) =>
    values.forEach((expected, cell) => compareCell(chain, cell, expected, test.unloadLine)),
  );
  return { pair: last?.pair, masked: last?.unread.filter((value) => value !== X).length ?? 0 };
}

export function replayTests(
  design: TestedDesign,
  wiring: Wiring,
  tests: readonly RecordedTest[],
  tally: Tally,
): Replayed[] {
  const replays = tests.map((test) => replay(design, wiring, test, tally));
  const turns = replays.map((running) => running.next());
  for (;;) {
    const waiting = [...turns.keys()].filter((test) => !turns[test].done);
    if (waiting.length === 0) return turns.map(({ value }) => value as Replayed);
    for (const [test, response] of withResponses(
      design.circuit,
      waiting,
      (at) => turns[at].value as Uint8Array,
    )) {
      turns[test] = replays[test].next(response);
    }
  }
}
