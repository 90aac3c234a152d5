// A scan program as plain cycles on the chip's pins, for a simulator that knows nothing of chains.
import { type Block, Level, type PinEvent, type Program, type Run } from "@atspeed/design";
import { concatenate, gathered } from "../bytes.js";
import type { AppliedTest } from "./applied-tests.js";
import { awayFromRest, type ClockLevels, isFreeRunning } from "./pins.js";
import type { ScanProgram } from "./scan-program.js";
import { type CycleTiming, fastEdges } from "./timing.js";

type Values = Pick<PinEvent, "pins" | "values">;

/** The shifts `from` up to `to` of every chain, a row per shift. */
function rowsOf(chains: readonly Uint8Array[], from: number, to: number): Uint8Array {
  const rows = new Uint8Array((to - from) * chains.length);
  chains.forEach((data, chain) => {
    for (let shift = from; shift < to; shift++) rows[(shift - from) * chains.length + chain] = data[shift];
  });
  return rows;
}

function* blocksOf(program: ScanProgram, tests: Iterable<AppliedTest>): Generator<Block, void> {
  const { timing, pins, chains, shifts } = program;
  const [clockPins, inputPins, outputPins, scanIns, scanOuts] = [
    pins.clocks,
    pins.inputs,
    pins.outputs,
    pins.scanIns,
    pins.scanOuts,
  ].map((group) => Int32Array.from(group));
  const { rests } = pins;
  const away = awayFromRest(pins);

  const run = (
    cycles: number,
    at: CycleTiming,
    clocks: ClockLevels,
    driven: Values,
    expected?: Values,
  ): Run => {
    const events: PinEvent[] = [
      { kind: "drive", time: at.inputs, ...driven },
      { kind: "drive", time: at.edges[0], pins: clockPins, values: clocks[0] },
      { kind: "drive", time: at.edges[1], pins: clockPins, values: clocks[1] },
    ];
    if (expected) events.push({ kind: "strobe", time: at.strobe, ...expected });
    const used = events.filter((event) => event.pins.length > 0);
    return { cycles, period: at.period, events: used.sort((a, b) => a.time - b.time) };
  };
  const withFastClocks = (slow: Run): Run => {
    const fast = [...clockPins.keys()].filter((at) => isFreeRunning(pins, clockPins[at]));
    const pulses = fastEdges(timing).map((time, edge): PinEvent => ({
      kind: "drive",
      time,
      pins: Int32Array.from(fast, (at) => clockPins[at]),
      values: gathered(edge % 2 ? rests : away, fast),
    }));
    // No other clock moves in such a cycle.
    return { ...slow, events: [...slow.events.filter((event) => event.pins !== clockPins), ...pulses] };
  };
  const onInputs = (values: Uint8Array): Values => ({ pins: inputPins, values });

  const blank = (level: Level): Uint8Array[] => chains.map(() => new Uint8Array(shifts).fill(level));
  const [nothingLoaded, nothingExpected] = [blank(Level.Low), blank(Level.Unknown)];
  const loadUnload = (load: readonly Uint8Array[], unload: readonly Uint8Array[], isHalf = false): Run[] => {
    if (chains.length === 0) return [];
    const shifting = (from: number, to: number, clocks: ClockLevels): Run =>
      run(
        to - from,
        timing.slow,
        clocks,
        { pins: scanIns, values: rowsOf(load, from, to) },
        { pins: scanOuts, values: rowsOf(unload, from, to) },
      );

    const whole = isHalf ? shifts - 1 : shifts;
    const runs = [
      run(1, timing.slow, [rests, rests], onInputs(pins.shifting)),
      shifting(0, whole, [away, rests]),
      shifting(whole, shifts, [away, away]),
    ];
    return runs.filter(({ cycles }) => cycles > 0);
  };

  const setup = program.setup.map(({ inputs, clocks }, cycle) => {
    const fromTheStart = {
      pins: Int32Array.from([...inputPins, ...clockPins]),
      values: concatenate([inputs, rests]),
    };
    return run(1, timing.slow, clocks, cycle === 0 ? fromTheStart : onInputs(inputs));
  });
  yield { label: "set-up", runs: setup };

  let unload: readonly Uint8Array[] | undefined;
  for (const test of tests) {
    const { label, load, capture } = test;
    const runs = loadUnload(load, unload ?? nothingExpected, capture?.procedure.halfShifted);
    capture?.procedure.steps.forEach(({ speed, clocks, vector, measures, runsFast }) => {
      const expected = measures ? { pins: outputPins, values: capture.outputs } : undefined;
      const cycle = run(1, timing[speed], clocks, onInputs(capture.inputs[vector]), expected);
      runs.push(runsFast ? withFastClocks(cycle) : cycle);
    });
    yield { label, runs };
    unload = test.unload;
  }
  if (unload && chains.length > 0) yield { label: "last unload", runs: loadUnload(nothingLoaded, unload) };
}

/**
 * A block for the set-up, one for each test, and one for the last unload. A test's block holds its load, which
 * unloads the test before it, and its capture. It can be gone through again and again.
 *
 * By default it has all the tests. Give `[program.pattern(7)]` or `program.chainTest` to apply those alone.
 */
export function cyclesOf(program: ScanProgram, tests?: readonly AppliedTest[]): Program {
  return { [Symbol.iterator]: () => blocksOf(program, tests ?? program.tests()) };
}
