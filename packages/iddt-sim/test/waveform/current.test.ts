import { randomCircuit } from "@atspeed/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  calibrateOpens,
  chargeOf,
  currentAt,
  CurrentSimulator,
  type Defect,
  defectSites,
  gateDelays,
  judgeWaveform,
  limitsFromDevices,
  limitsFromSimulation,
  parseTechnology,
  pulseWidthOf,
  smallestDefects,
} from "../../src/index.js";
import { bench, chain, netOf, pairOf, randomPair } from "./circuits.js";

/** A version 1 file as users store it. No two of its voltages are alike, so a swap would show. */
const FROZEN = `{
  "version": 1,
  "supplyVoltage": 2.5, "thresholdN": 0.5, "thresholdP": 0.7, "switchingVoltage": 1.1,
  "peakShortCircuitCurrent": 0.2, "transitionTime": 0.3,
  "inputCapacitance": 0.01, "outputCapacitance": 0.02, "gateDelay": 1
}`;
const technology = parseTechnology(FROZEN);
const simulator = new CurrentSimulator(chain, { technology });
const perNs = (0.2 * (2.5 - 0.5 - 0.7)) / (2 * 2.5);
const open = (size: number): Defect => ({ kind: "open", net: netOf(chain, "b"), size });
/** Up to the switching voltage through R and C, and then equation 39. */
const delayPerNs = (toSwitch: number, threshold: number) =>
  Math.log(2.5 / (2.5 - toSwitch)) / 2.2 + (1 - (2 * threshold) / 2.5) / 6;
const waveformOf = (defect?: Defect) => simulator.simulate(pairOf("R"), defect).waveform;
const arrival = (letter: string, defect?: Defect) =>
  simulator.simulate(pairOf(letter), defect).trains.time[4];

describe("closed forms", () => {
  const inverter = new CurrentSimulator(bench("INPUT(a); OUTPUT(z); z = NOT(a)"), { technology });

  test.for([
    ["R", [0.5, 1.1, 2.5 - 0.7], 1.1],
    ["F", [0.7, 2.5 - 1.1, 2.5 - 0.5], 2.5 - 1.1],
  ] as const)("equations 3 and 4: the corners for input %s", ([letter, swings, atLaunch]) => {
    const { time, current } = inverter.simulate(pairOf(letter)).waveform;
    swings.forEach((swing, corner) => {
      expect(time[corner]).toBeCloseTo(((swing - atLaunch) / 2.5) * 0.3, 12);
      expect(current[corner]).toBeCloseTo([0, 0.2, 0][corner], 12);
    });
  });

  test("equations 10 and 11: only a rising output charges its load", () => {
    // The output's receiver is a second stage.
    expect(chargeOf(inverter.simulate(pairOf("R")).waveform)).toBeCloseTo(2 * perNs * 0.3, 12);
    expect(chargeOf(inverter.simulate(pairOf("F")).waveform)).toBeCloseTo(2 * perNs * 0.3 + 0.03 * 2.5, 12);
  });

  test.for([0, 1e3, 5e4, 1e6])("equations 36 to 43 on the chain, with an open of %d ohms", (ohms) => {
    const stretch = 2.2 * ohms * 0.01e-12 * 1e9;
    expect(chargeOf(waveformOf(open(ohms)))).toBeCloseTo(perNs * (5 * 0.3 + stretch) + 2 * 0.03 * 2.5, 10);
    expect(arrival("R", open(ohms))).toBeCloseTo(4 + stretch * delayPerNs(1.4, 0.7), 10);
    expect(arrival("F", open(ohms))).toBeCloseTo(4 + stretch * delayPerNs(1.1, 0.5), 10);
  });

  test("equation 44: the charge reaches its limit when an open has used up the slack", () => {
    const { waveform } = simulator.simulate(pairOf("F"));
    const period = pulseWidthOf(waveform, 0.1) + 0.5;
    const limits = limitsFromSimulation(waveform, { technology, threshold: 0.1, period });
    expect(limits.charge - chargeOf(waveform)).toBeCloseTo((perNs * 0.5) / delayPerNs(1.4, 0.7), 12);
  });

  test("equation 13: the waveform of any circuit has the charge and width of its pulses", () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const circuit = randomCircuit(seed, { gates: 30 });
        const any = new CurrentSimulator(circuit);
        const sites = defectSites(circuit);
        const site = sites[seed % sites.length];
        const defect = { ...site, size: site.kind === "open" ? 3e4 : 0.07 };
        const summary = any.summarize(randomPair(circuit, seed), defect);
        const { waveform } = any.simulate(randomPair(circuit, seed), defect);
        expect(chargeOf(waveform)).toBeCloseTo(summary.charge, 9);
        expect(pulseWidthOf(waveform, any.threshold)).toBeCloseTo(summary.pulseWidth, 9);
      }),
      { seed: 3, numRuns: 200 },
    );
  });

  test("a glitch draws in proportion to its width, up to a full swing", () => {
    const circuit = bench("INPUT(a); INPUT(b); OUTPUT(z); c = NOT(b); z = AND(a, c)");
    const chargeWith = (width: number) => {
      const delays = gateDelays(circuit, () => width);
      return (
        new CurrentSimulator(circuit, { technology, delays }).summarize(pairOf("RR")).charge - perNs * 0.3
      );
    };
    const full = 4 * perNs * 0.3 + 0.03 * 2.5;
    for (const width of [1e-6, 0.1, 0.3, 2])
      expect(chargeWith(width)).toBeCloseTo(full * Math.min(1, width / 0.3), 10);
  });

  test("calibration gives the model the samples' slopes", () => {
    const samples = [0, 1e4, 2e4].map((resistance) => ({
      resistance,
      charge: 1 + 2e-6 * resistance,
      delay: 3 + 1e-5 * resistance,
    }));
    const fitted = new CurrentSimulator(chain, { technology: calibrateOpens(technology, samples) });
    const chargeAt = (ohms: number) => fitted.summarize(pairOf("R"), open(ohms)).charge;
    expect(chargeAt(1e5) - chargeAt(0)).toBeCloseTo(0.2, 10);
    expect(fitted.simulate(pairOf("R"), open(1e5)).trains.time[4]).toBeCloseTo(5, 10);
  });
});

describe("detectors", () => {
  const limits = limitsFromSimulation(waveformOf(), { technology, threshold: 0.1, margin: 0.05 });
  const slow = (size: number, edge?: "rise" | "fall"): Defect => ({
    kind: "delay",
    net: netOf(chain, "c"),
    size,
    edge,
  });

  test.for([
    ["no defect", undefined, []],
    ["a small delay", slow(0.1), []],
    ["a delay that puts the last pulse on the instant", slow(0.3), ["pulseWidth", "current"]],
    ["a delay that puts it past the instant", slow(0.7), ["pulseWidth"]],
    ["a delay of the other edge", slow(0.7, "fall"), []],
    ["an open within the timing margin", open(2e4), ["charge"]],
  ] as const)("%s", ([, defect, failed]) => {
    expect(judgeWaveform(waveformOf(defect), limits).failed).toEqual(failed);
  });

  test("good devices set limits at their mean plus some deviations", () => {
    const devices = [0, 0.1, 0.2].map((size) => waveformOf(slow(size)));
    const fromDevices = limitsFromDevices(devices, { threshold: 0.1, sigmas: 2 });
    expect(fromDevices.pulseWidth).toBeCloseTo(pulseWidthOf(devices[1], 0.1) + 2 * 0.1, 10);
    for (const device of devices) expect(judgeWaveform(device, fromDevices).failed).toEqual([]);
    expect(judgeWaveform(waveformOf(slow(0.4)), fromDevices).failed).toContain("pulseWidth");
    expect(() => limitsFromDevices(devices.slice(2), { threshold: 0.1 })).toThrow("two waveforms");
  });

  test("a pair that switches nothing draws nothing", () => {
    const { waveform } = simulator.simulate(pairOf("H"));
    expect([chargeOf(waveform), pulseWidthOf(waveform, 0.1), currentAt(waveform, 0)]).toEqual([0, 0, 0]);
  });
});

describe("smallest defects", () => {
  test("on the chain they follow from equation 42 and the time resolution", async () => {
    const sites = [
      open(0),
      { kind: "delay", net: netOf(chain, "c") },
      { kind: "open", net: netOf(chain, "e") },
    ] as const;
    const resolution = { charge: 0.001, time: 0.2 };
    const found = await smallestDefects(chain, [pairOf("H"), pairOf("R")], { technology, resolution, sites });
    expect(found.map(({ revealed }) => revealed?.detector)).toEqual(["charge", "pulseWidth", "charge"]);
    [0.001 / (perNs * 2.2e-5), 0.2].forEach((exact, site) => {
      expect(found[site].revealed!.size).toBeGreaterThanOrEqual(exact);
      expect(found[site].revealed!.size).toBeLessThanOrEqual(exact * 1.01);
    });
  });

  test("every size that is reported shows in the full waveform", async () => {
    let confirmed = 0;
    for (let seed = 0; seed < 15; seed++) {
      const circuit = randomCircuit(seed, { inputs: 4, gates: 15 });
      const pairs = Array.from({ length: 12 }, (_, i) => randomPair(circuit, 100 * seed + i));
      const any = new CurrentSimulator(circuit);
      const resolution = { charge: 0.002, time: 0.03 };
      for (const { site, revealed } of await smallestDefects(circuit, pairs, { resolution })) {
        if (!revealed) continue;
        const read = (defect?: Defect) => {
          const { waveform } = any.simulate(pairs[revealed.pair], defect);
          return revealed.detector === "charge"
            ? chargeOf(waveform) / 0.002
            : pulseWidthOf(waveform, any.threshold) / 0.03;
        };
        expect(Math.abs(read({ ...site, size: revealed.size }) - read())).toBeGreaterThan(0.9999);
        expect(revealed.size).toBeGreaterThan(site.kind === "open" ? 20 : 1e-4);
        confirmed++;
      }
    }
    expect(confirmed).toBeGreaterThan(300);
  });
});

test.for([
  ['{\n"transitionTime": 1e-10}', /t\.json:2: transitionTime is 1e-10, outside its physical range.*in ns/],
  ['{"thresholdP": -0.4}', /as a magnitude/],
  ['{"supplyVoltage": "1.8"}', /not a number/],
  ['{"vdd": 1}', /"vdd" is not a technology parameter/],
  ['{"thresholdN": 1, "thresholdP": 1}', /no short-circuit current flows/],
  ['{"switchingVoltage": 0.2}', /between 0.45 and 1.35 V/],
  ['{"thresholdN": 0.95, "switchingVoltage": 1}', /Give delayPerTransitionTime/],
  ['{"version": "1"}', /the version is "1", not a number.*no quotes/s],
  ['{"version": 2}', /has version 2/],
  ['{\n"gateDelay": 1,\n}', /t\.json:3: .*not valid JSON/],
  ["[]", /holds no object/],
] as const)("the technology %j is refused", ([text, message]) => {
  expect(() => parseTechnology(text, { file: "t.json" })).toThrow(message);
});

test("a defect outside its physical range is refused", () => {
  expect(() => waveformOf(open(-1))).toThrow("an open of -1 ohms is outside its physical range");
});
