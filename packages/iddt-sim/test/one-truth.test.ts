// The fault models and the current model share no code but the good circuit's values, and must agree.
import { type Circuit, type Pair, seededRandom } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { parseNetlist } from "@atspeed/netlist-io";
import { dataPath, needs, randomCircuit, randomPairs } from "@atspeed/testing";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  CurrentSimulator,
  type Defect,
  gateDelays,
  generateIddtTests,
  gradeIddtFaults,
  gradeIddtPaths,
  iddtFaultsByPair,
  judgeWaveform,
  limitsFromSimulation,
} from "../src/index.js";
import { bench, chain, netOf, pairOf } from "./waveform/circuits.js";

const ISCAS89 = "27 298 344 349 382 386 400 420.1 444 510 526 641 713 820 832 838.1 953 1196 1238 1423".split(
  " ",
);

function detectorOf(simulator: CurrentSimulator, pair: Pair) {
  const limits = limitsFromSimulation(simulator.simulate(pair).waveform, simulator);
  return (defect: Defect) =>
    judgeWaveform(simulator.simulate(pair, defect).waveform, limits).failed.length > 0;
}

function largeDefect(circuit: Circuit, model, fault: number): Defect {
  const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
  return model === "open"
    ? { kind: "open", net, pin, endpoint, size: 1e9 }
    : { kind: "delay", net, edge: value ? "fall" : "rise", size: 1000 };
}

const choices = {
  model: fc.constantFrom("gate", "open"),
  rule: fc.constantFrom("switching", "propagation"),
};

test("each fault that generated tests detect on ISCAS'89 fails a detector under its pair", async (context) => {
  needs(context, "data");
  const drawn = fc.record({
    ...choices,
    name: fc.constantFrom(...ISCAS89),
    procedure: fc.constantFrom("two-vector", "five-valued"),
    launch: fc.constantFrom("enhanced", "capture"),
  });
  await fc.assert(
    fc.asyncProperty(drawn, async ({ name, ...options }) => {
      const circuit = parseNetlist(readFileSync(dataPath(`iscas89/bench/s${name}.bench`)), {
        format: "bench",
      });
      const { patterns, status } = await generateIddtTests(circuit, options);
      const { list, firstPair } = await gradeIddtFaults(circuit, patterns, options);
      const simulator = new CurrentSimulator(circuit);
      const detectors = patterns.map((pair) => detectorOf(simulator, pair));
      const unseen = list.filter(
        (fault, at) =>
          status[at] === "detected" && !detectors[firstPair[at]](largeDefect(circuit, options.model, fault)),
      );
      expect([...unseen]).toEqual([]);
    }),
    { seed: 1, numRuns: 12 },
  );
}, 120_000);

test("so does each fault of each pair on random circuits, whatever the delays", async () => {
  let [lines, pathWires] = [0, 0];
  const drawn = fc.record({
    ...choices,
    seed: fc.nat(),
    delayMode: fc.constantFrom("transport", "inertial"),
  });
  await fc.assert(
    fc.asyncProperty(drawn, async ({ seed, model, rule, delayMode }) => {
      const circuit = randomCircuit(seed, { gates: 20 });
      const random = seededRandom(seed);
      const perGate = Array.from(circuit.kind, () => 0.05 * (1 + random.below(4)));
      const timing = { delays: gateDelays(circuit, (gate) => perGate[gate]), delayMode };
      const simulator = new CurrentSimulator(circuit, timing);

      for (const pair of randomPairs(circuit, 4, random)) {
        const shows = detectorOf(simulator, pair);
        const [faults] = iddtFaultsByPair(circuit, [pair], { model, rule });
        expect([...faults].filter((fault) => !shows(largeDefect(circuit, model, fault)))).toEqual([]);

        // A path's excess delay may lie in any one of its wires.
        const paths = [...(await gradeIddtPaths(circuit, [pair], { ...timing, rule })).detectedPaths()];
        const wires = paths.flatMap(({ pins, endpoint }) => [
          ...pins.map((pin) => ({ net: circuit.fanin[pin], pin })),
          ...(endpoint === undefined ? [] : [{ net: circuit.endpoints[endpoint], endpoint }]),
        ]);
        expect(wires.filter((wire) => !shows({ kind: "delay", ...wire, size: 1000 }))).toEqual([]);
        lines += faults.length;
        pathWires += wires.length;
      }
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(Math.min(lines, pathWires)).toBeGreaterThan(1000);
}, 60_000);

test("an input that another hides changes no current, and is not called detected", () => {
  const circuit = bench("INPUT(a); INPUT(b); OUTPUT(z); z = NAND(a, b)");
  const simulator = new CurrentSimulator(circuit);
  const open = { kind: "open", net: netOf(circuit, "a"), size: 1e9 } as const;
  expect(simulator.simulate(pairOf("FF"), open).waveform).toEqual(simulator.simulate(pairOf("FF")).waveform);

  const listed = (withHidden) =>
    [...iddtFaultsByPair(circuit, [pairOf("FF")], { model: "open", withHidden })][0];
  expect([listed(false).length, listed(true).length]).toEqual([1, 3]);
});

test.for([undefined, 0.01])("the gate behind an open switches after its current has begun (%s)", (given) => {
  const simulator = new CurrentSimulator(chain, { technology: { delayPerTransitionTime: given } });
  const open = { kind: "open", net: netOf(chain, "a"), size: 1e7 } as const;
  for (const letter of ["R", "F"]) {
    const { trains, waveform } = simulator.simulate(pairOf(letter), open);
    expect(trains.time[trains.start[netOf(chain, "b")]]).toBeGreaterThan(waveform.time[0]);
    expect(waveform.time[0]).toBeGreaterThan(20);
  }
});
